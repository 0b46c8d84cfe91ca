import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import { labelledKinds } from "../../model/records/labels.js";
import { type Owner, type Subject, subjectIn } from "../../model/subject.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { noteLabelled, outdatedRecords } from "../../store/records/records.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";

/** Of all in the configuration that a record's verdict rests on. Null where there are no records. */
export function recordPolicyDigest(config: Config | null): string | null {
  if (!config?.records) {
    return null;
  }
  const { records, gate } = config;
  return digestOf({ records, lanes: gate.lanes, self_approval: gate.allow_self_approval });
}

/**
 * Those of these changed issues that must be judged as records. Where the repository has no
 * `records:`, a label costs no call: it is only noted, for the day when it has.
 */
export async function recordSubjects(
  db: Db,
  repository: Owner,
  issues: readonly { number: number; labels: readonly string[] }[],
): Promise<Subject[]> {
  const labelled = issues.filter(({ labels }) => labelledKinds(labels).length > 0);
  if (labelled.length === 0) {
    return [];
  }
  const numbers = [...new Set(labelled.map(({ number }) => number))];
  const threads = numbers.map((number) => ({ repository_id: repository.id, number }));
  const judged = await noteLabelled(db, threads);
  const isInUse = recordPolicyDigest(await lastValidConfig(db, repository.id)) !== null;
  return labelled
    .filter(({ number }) => isInUse || judged.includes(number))
    .map(({ number }) => subjectIn(repository, "issue", number));
}

/** After a change of the configuration, or of the repository's visibility. */
export async function wakeRecords({ db, repository }: Scope, config: Config | null): Promise<void> {
  const numbers = await outdatedRecords(db, repository, recordPolicyDigest(config));
  await enqueue(
    db,
    numbers.map((number) => subjectIn(repository, "issue", number)),
  );
}
