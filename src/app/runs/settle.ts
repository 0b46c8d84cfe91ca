import { NO_OUTCOME } from "../../model/evidence.js";
import type { RunFault } from "../../model/run.js";
import { repositorySubject, type Subject, subjectIn } from "../../model/subject.js";
import { type Attempt, settleEvidence } from "../../store/gate/evidence.js";
import { groupsOf } from "../../store/gate/merge-groups.js";
import { openPulls } from "../../store/gate/pulls.js";
import { type StoredRun, updateRun } from "../../store/gate/runs.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";
import { DEFAULT_BRANCH } from "./plan.js";

/** Ends an attempt that gave no evidence, with the cause. */
export async function settleAsFault(
  tx: Db,
  attempt: Attempt,
  { state, cause, fix }: Omit<RunFault, "state"> & { state: RunFault["state"] | "superseded" },
): Promise<void> {
  const outcome = { ...NO_OUTCOME, cause, fix };
  await settleEvidence(tx, attempt, { endpoint_id: null, state, outcome });
  await updateRun(tx, attempt.run_id, { state: "finished" });
}

/** Everything whose verdict rests on a run. Evidence is about a commit, whoever asked for it. */
export async function subjectsAwaiting(scope: Scope, tx: Db, run: StoredRun): Promise<Subject[]> {
  const { repository } = scope;
  const pulls = await openPulls(tx, repository.id, { head: run.commit });
  const groups = (await groupsOf(tx, repository.id)).filter(({ head }) => head === run.commit);
  return [
    ...pulls.map(({ number }) => subjectIn(repository, "pull", number)),
    ...groups.map(({ head }) => subjectIn(repository, "group", head)),
    ...(run.subject === DEFAULT_BRANCH ? [repositorySubject(repository)] : []),
  ];
}
