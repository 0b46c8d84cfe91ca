import { digestOf, sha256 } from "../../model/digest.js";
import type { Grounds } from "../../model/ledger.js";
import { type ExportedEntry, type Finding, GROUNDS } from "../../model/ledger-export.js";

/** Stands for a document whose fault has been named once, and need not be again. */
const LOST = Symbol("lost");

/** The documents that an export's lines share. */
export class Documents {
  readonly #shared = new Map<string, unknown>();

  /** Checks a line's documents against its digests. The grounds are null unless all are sound. */
  take(line: ExportedEntry): { grounds: Grounds | null; findings: Finding[] } {
    const grounds: Grounds = { input: null, policy: null, actions: null };
    const findings: Finding[] = [];
    for (const ground of GROUNDS) {
      const digest = line[`${ground}_digest`];
      const given = line[ground];
      if (given !== undefined) {
        const isSound = digest !== null && hasDigest(given, digest);
        grounds[ground] = isSound ? given : LOST;
        if (!isSound) {
          const message = `The entry's ${ground} document does not match its digest.`;
          findings.push({ problem: "document_edited", message });
        }
        if (digest !== null && line.shared?.includes(ground)) {
          this.#shared.set(digest, grounds[ground]);
        }
      } else if (digest !== null) {
        if (!this.#shared.has(digest)) {
          const message = `The entry's ${ground} document is neither on its line nor before it.`;
          findings.push({ problem: "document_missing", message });
          this.#shared.set(digest, LOST);
        }
        grounds[ground] = this.#shared.get(digest);
      }
    }
    return { grounds: Object.values(grounds).includes(LOST) ? null : grounds, findings };
  }
}

/** An export's keys are in canonical order already, which spares the far slower sorting. */
function hasDigest(value: unknown, digest: string): boolean {
  try {
    return sha256(JSON.stringify(value)) === digest || digestOf(value) === digest;
  } catch {
    // Nested too deeply, or a number out of range: nothing that was ever recorded.
    return false;
  }
}
