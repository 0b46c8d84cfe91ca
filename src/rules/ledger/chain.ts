import type { LedgerEntry, LedgerHead } from "../../model/ledger.js";
import type { Finding } from "../../model/ledger-export.js";

export type ChainFinding = Finding & { sequence: number };

type Gap = [first: number, last: number];

/** Follows one repository's entries as they come, keeping only its end and what was skipped. */
export class Chain {
  /** The hash is null at the start, and undefined after an entry that can't be trusted. */
  #end: { sequence: number; hash: string | null | undefined } = { sequence: 0, hash: null };
  #gaps: Gap[] = [];
  #lastSeen = 0;

  /** Takes an entry that matches its own hash. */
  follow({ sequence, hash, previous_hash }: LedgerEntry): ChainFinding[] {
    const end = this.#end;
    const before = this.#lastSeen;
    this.#lastSeen = sequence;
    if (sequence <= end.sequence) {
      return this.#placeLate(sequence, before);
    }
    this.#advance(sequence, hash);
    if (sequence === end.sequence + 1 && end.hash !== undefined && previous_hash !== end.hash) {
      const message = `Entry ${sequence} follows another hash than this one's: one of the two was replaced.`;
      return [{ problem: "rewritten", sequence: Math.max(1, end.sequence), message }];
    }
    return [];
  }

  /** Gives the place of an edited entry, whose own number may be what was edited. */
  passOver({ sequence, previous_hash }: LedgerEntry): number {
    const place = previous_hash === this.#end.hash ? this.#end.sequence + 1 : sequence;
    if (place === this.#end.sequence + 1) {
      this.#advance(place, undefined);
      this.#lastSeen = place;
    }
    return place;
  }

  /** `head` is where the file's header says that this chain ends; undefined with no header. */
  finish(head: LedgerHead | null | undefined): ChainFinding[] {
    const removed = this.#gaps.map(
      (gap): ChainFinding => ({
        problem: "removed",
        sequence: gap[0],
        message: `${entriesAre(gap)} missing.`,
      }),
    );
    return head === undefined ? removed : [...removed, ...this.#judgeEnd(head)];
  }

  #judgeEnd(head: LedgerHead | null): ChainFinding[] {
    const { sequence, hash } = this.#end;
    const stated = head?.sequence ?? 0;
    if (sequence < stated) {
      const message = `${entriesAre([sequence + 1, stated])} missing from the end.`;
      return [{ problem: "cut_off", sequence: sequence + 1, message }];
    }
    if (sequence > stated || (hash !== undefined && hash !== (head?.hash ?? null))) {
      const message = "The chain does not end with the entry that the file's first line names.";
      return [{ problem: "rewritten", sequence, message }];
    }
    return [];
  }

  #advance(sequence: number, hash: string | undefined): void {
    if (sequence > this.#end.sequence + 1) {
      this.#gaps.push([this.#end.sequence + 1, sequence - 1]);
    }
    this.#end = { sequence, hash };
  }

  #placeLate(sequence: number, before: number): ChainFinding[] {
    const index = this.#gaps.findIndex(([first, last]) => first <= sequence && sequence <= last);
    const gap = this.#gaps[index];
    if (gap === undefined) {
      return [{ problem: "duplicated", sequence, message: "The entry appears more than once." }];
    }
    const sides: Gap[] = [
      [gap[0], sequence - 1],
      [sequence + 1, gap[1]],
    ];
    this.#gaps.splice(index, 1, ...sides.filter(([first, last]) => first <= last));
    // One entry moved far ahead makes all that it passed late. The first of them says it.
    const message = `The entry is out of order: it comes after entry ${before}.`;
    return sequence === before + 1 ? [] : [{ problem: "reordered", sequence, message }];
  }
}

function entriesAre([first, last]: Gap): string {
  return first === last ? `Entry ${first} is` : `Entries ${first} to ${last} are`;
}
