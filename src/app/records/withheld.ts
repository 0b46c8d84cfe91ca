import type { LedgerEntry } from "../../model/ledger.js";
import { hasPeopleLabel } from "../../model/records/labels.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { findRecord } from "../../store/records/records.js";
import type { Db } from "../../store/tables.js";

/**
 * Whether an issue's words must be kept out of everything. A team that never had `records:` may use
 * the same labels as it likes, and one that removes `records:` lets none of its records out.
 */
export async function isAboutPerson(
  { db, repository }: { db: Db; repository: { id: number } },
  { number, labels }: { number: number; labels: readonly string[] },
): Promise<boolean> {
  if (!hasPeopleLabel(labels)) {
    return false;
  }
  const stored = await findRecord(db, { repository_id: repository.id, number });
  return stored?.about_person || Boolean((await lastValidConfig(db, repository.id))?.records);
}

/** An issue that became a record about a person may have left its words in earlier entries. */
export async function isWithheld(db: Db, entry: LedgerEntry): Promise<boolean> {
  const { repository_id, subject, kind } = entry;
  const number = /^issue:(\d+)$/.exec(subject)?.[1];
  if (number === undefined || kind === "record_decision") {
    return false;
  }
  const stored = await findRecord(db, { repository_id, number: Number(number) });
  return stored?.about_person === true;
}
