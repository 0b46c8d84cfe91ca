import { onAbort } from "../job/abort.js";
import { interpolate, type Scope } from "../workflow/expressions.js";
import type { Concurrency } from "../workflow/schema.js";

const MAX_QUEUED = 100;

/** A run or a job, for as long as it is in a group. */
interface Member {
  cancel: AbortController;
  admit(): void;
}

export interface Turn {
  /** Whether another member is ahead. */
  pending: boolean;
  /** Resolves when the member may start, or has been cancelled. */
  ready: Promise<void>;
  leave(): void;
}

/** GitHub's concurrency groups: one member runs, one waits, and a newer one displaces the waiter. */
export class ConcurrencyGroups {
  readonly #groups = new Map<string, Member[]>();

  join(settings: Concurrency | null, scope: Scope, cancel: AbortController): Turn {
    if (settings === null) {
      return { pending: false, ready: Promise.resolve(), leave: (): void => {} };
    }
    const name = interpolate(settings.group, scope).toLowerCase();
    if (name === "") {
      throw new Error("Concurrency group name cannot be empty");
    }
    const ahead = this.#groups.get(name) ?? [];
    const cancelsRunning = interpolate(settings["cancel-in-progress"], scope) === "true";
    const kept = settings.queue === "max" ? MAX_QUEUED : 1;
    const reason = new Error(
      `Canceling since a higher priority waiting request for ${name} exists`,
    );
    for (const member of ahead.slice(cancelsRunning ? 0 : kept)) {
      member.cancel.abort(reason);
    }

    const member: Member = { cancel, admit: (): void => {} };
    const ready = new Promise<void>((resolve) => {
      member.admit = resolve;
      onAbort(cancel.signal, resolve);
    });
    this.#update(name, [...ahead, member]);
    const leave = (): void =>
      this.#update(
        name,
        (this.#groups.get(name) ?? []).filter((other) => other !== member),
      );
    return { pending: ahead.length > 0, ready, leave };
  }

  #update(name: string, members: Member[]): void {
    if (members.length === 0) {
      this.#groups.delete(name);
    } else {
      this.#groups.set(name, members);
      members[0]?.admit();
    }
  }
}
