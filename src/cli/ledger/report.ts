import type { Mismatch } from "../../model/ledger-export.js";
import type { AuditReport } from "../../rules/ledger/audit.js";
import { colour, EXIT, print, printable } from "../output.js";

const MOST_SHOWN = 50;

export function exitCodeOf({ mismatches }: AuditReport): number {
  return mismatches.length === 0 ? EXIT.ok : EXIT.failed;
}

export function entriesOf(count: number): string {
  return count === 1 ? "1 entry" : `${count} entries`;
}

/** Prints nothing for a sound ledger. */
export function printMismatches({ entries, mismatches }: AuditReport): void {
  const count = mismatches.length;
  if (count === 0) {
    return;
  }
  for (const mismatch of mismatches.slice(0, MOST_SHOWN)) {
    print(`${colour.red(mismatch.problem)} ${printable(placeOf(mismatch) + mismatch.message)}`);
  }
  if (count > MOST_SHOWN) {
    print(`… and ${count - MOST_SHOWN} more. --json lists them all.`);
  }
  print(
    colour.red(`${count} ${count === 1 ? "mismatch" : "mismatches"} in ${entriesOf(entries)}.`),
  );
  if (mismatches.every(({ problem }) => problem === "verifier_changed")) {
    print("The chain is intact. Only decisions that another verifier made come out otherwise.");
  }
}

function placeOf({ repository, sequence, line }: Mismatch): string {
  const where = line === null ? "" : ` (line ${line})`;
  return repository === null ? "" : `${repository}, entry ${sequence}${where}: `;
}
