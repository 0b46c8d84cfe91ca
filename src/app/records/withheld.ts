import type { LedgerEntry } from "../../model/ledger.js";
import { hasPeopleLabel } from "../../model/records/labels.js";
import { speaksOf } from "../../rules/records/speaks-of.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { notesFromPackets } from "../../store/notes/notes.js";
import { findRecord, recordsAboutPeople } from "../../store/records/records.js";
import type { Db } from "../../store/tables.js";

/** Under which an entry's input gives an issue's number. */
const ISSUE_KEYS = ["number", "unit", "unit_number", "packet"];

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
export async function isWithheld(db: Db, entry: LedgerEntry, input: unknown): Promise<boolean> {
  const { repository_id, subject, kind } = entry;
  const people = kind === "record_decision" ? [] : await recordsAboutPeople(db, repository_id);
  if (people.some(({ number }) => [`issue:${number}`, `agent:${number}`].includes(subject))) {
    return true;
  }
  const late = people.filter(({ was_read }) => was_read).map(({ number }) => number);
  if (late.length === 0) {
    return false;
  }
  if (!subject.startsWith("note:")) {
    return speaksOf(input, ISSUE_KEYS, late);
  }
  const notes = await notesFromPackets(db, repository_id, late);
  const ids = notes.map(({ id }) => id);
  return speaksOf(input, ISSUE_KEYS, late) || speaksOf(input, ["id"], ids);
}
