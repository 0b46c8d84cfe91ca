import type { LedgerEntry } from "../../model/ledger.js";
import { findRecord } from "../../store/records/records.js";
import type { Db } from "../../store/tables.js";

/** An issue that became a record about a person may have left its words in earlier entries. */
export async function isWithheld(db: Db, entry: LedgerEntry): Promise<boolean> {
  const { repository_id, subject, kind } = entry;
  const number = /^issue:(\d+)$/.exec(subject)?.[1];
  if (number === undefined || kind === "record_decision") {
    return false;
  }
  const stored = await findRecord(db, { repository_id, number: Number(number) });
  return stored?.judged?.confidential === true;
}
