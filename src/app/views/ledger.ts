import type { LedgerEntry } from "../../model/ledger.js";
import type { AuditReport } from "../../rules/ledger/audit.js";
import { type EntryFilter, findEntries } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";
import { exportLedger } from "../ledger/export.js";
import { verifyLedger } from "../ledger/inspect.js";
import type { Named } from "./frontier.js";

const ROWS_AT_ONCE = 500;
const COLUMNS = [
  "sequence",
  "at",
  "kind",
  "subject",
  "actor",
  "verdict",
  "reason_codes",
  "missing_fields",
  "verifier_version",
  "input_digest",
  "policy_digest",
  "actions_digest",
  "previous_hash",
  "hash",
] as const satisfies (keyof LedgerEntry)[];

/** Wherever some spreadsheet may begin a cell, whatever its separator, and find a formula. */
const FORMULA_START = /(^|[,;\t\r\n])(?=(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])/g;

/** Checks the stored chain just as its export would be checked. */
export function verifyStoredLedger(db: Db, repository: Named): Promise<AuditReport> {
  async function* lines(): AsyncGenerator<string> {
    for await (const piece of exportLedger(db, [repository])) {
      yield* piece.trimEnd().split("\n");
    }
  }
  return verifyLedger(lines());
}

/** The entries without their documents, newest first, for a spreadsheet. */
export async function* ledgerCsv(
  db: Db,
  { id }: Named,
  filter: Pick<EntryFilter, "subject" | "kind">,
): AsyncGenerator<string> {
  yield csvRow(COLUMNS);
  let before: number | undefined;
  do {
    const entries = await findEntries(db, id, { ...filter, before, limit: ROWS_AT_ONCE });
    yield entries
      .map((entry) => csvRow(COLUMNS.map((name) => [entry[name]].flat().join("; "))))
      .join("");
    before = entries[ROWS_AT_ONCE - 1]?.sequence;
  } while (before !== undefined);
}

function csvRow(cells: readonly string[]): string {
  const quoted = cells.map(
    (cell) => `"${cell.replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`,
  );
  return `${quoted.join(",")}\r\n`;
}
