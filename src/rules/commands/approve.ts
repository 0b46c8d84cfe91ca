import type { Command } from "../../model/command.js";
import { approveCommand } from "../gate/words.js";
import { isCancel } from "./admit.js";

export type ApproveForm =
  { kind: "bare" } | { kind: "cancel" } | { kind: "named" } | { kind: "refused"; why: string };

const SHORTEST_NAME = 7;

/** Words after `/approve` may be a condition ("once the tests pass"), so they never approve. */
export function approveForm(
  command: Command,
  head: string,
  earlierHeads: readonly string[] = [],
): ApproveForm {
  if (command.argument === "") {
    return { kind: "bare" };
  }
  if (isCancel(command)) {
    return { kind: "cancel" };
  }
  const named = command.argument.replaceAll("`", "").toLowerCase();
  const instead = approveCommand(head);
  if (!/^[0-9a-f]+$/.test(named) || named.length < SHORTEST_NAME) {
    return {
      kind: "refused",
      why: `Only a commit or \`cancel\` may follow it. Comment ${instead}, with any remark on the next line.`,
    };
  }
  if (!head.startsWith(named)) {
    const why = `That commit is not the head. Look at the latest change, then comment ${instead}.`;
    return { kind: "refused", why };
  }
  // Two commits that start alike take seconds to make.
  if (earlierHeads.some((other) => other !== head && other.startsWith(named))) {
    const why = `An earlier head starts the same way. Look at the latest change, then comment \`/approve ${head}\`.`;
    return { kind: "refused", why };
  }
  return { kind: "named" };
}

export function unknownTimeRefusal(head: string): string {
  return `It can't be told which commit was current when you wrote it. Look at the latest change, then comment ${approveCommand(head)}.`;
}

export function unsettledRefusal(head: string, settleSeconds: number): string {
  return `A push altered the change less than ${settleSeconds} seconds before it. Look at the latest change, then comment ${approveCommand(head)}.`;
}

export interface Sighting {
  present: string;
  /** What the App saw before the command existed; null if it had not looked yet. */
  seen: string | null;
  /** The last time that it can have changed. */
  changed_at: string | null;
}

/** What something was when a command was written, or null if it may have changed since. */
export function valueWhenWritten(sighting: Sighting, writtenAt: string): string | null {
  const { present, seen, changed_at } = sighting;
  if (seen === present || changed_at === null || changed_at < writtenAt) {
    return present;
  }
  // A thread that is opened, edited and approved within one second is a script's.
  return changed_at === writtenAt && seen === null ? present : null;
}
