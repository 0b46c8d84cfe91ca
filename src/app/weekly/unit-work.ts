import { numberOf } from "../../model/subject.js";
import type { ReviewFacts } from "../../rules/weekly/facts.js";
import type { Db } from "../../store/tables.js";
import { entriesOfKind, unitActivity } from "../../store/weekly/period.js";

/** Each command on one of these units, and the last activity on any unit's pull requests. */
export async function workOnUnits(
  db: Db,
  repositoryId: number,
  open: readonly { number: number }[],
): Promise<ReviewFacts["unit_work"]> {
  const subjects = open.map(({ number }) => `issue:${number}`);
  const entries = await entriesOfKind(db, repositoryId, "command", { subjects });
  const commands = entries.map(({ subject, at }) => ({ number: numberOf(subject), at }));
  return [...(await unitActivity(db, repositoryId)), ...commands];
}
