import { NO_OUTCOME } from "../../model/evidence.js";
import type { RunFault } from "../../model/run.js";
import { repositorySubject, type Subject, subjectIn, subjectName } from "../../model/subject.js";
import { type Settlement, settleEvidence } from "../../store/gate/evidence.js";
import { groupsOf } from "../../store/gate/merge-groups.js";
import { openPulls } from "../../store/gate/pulls.js";
import { type StoredRun, updateRun } from "../../store/gate/runs.js";
import { keepPartOutcome } from "../../store/operators/outcomes.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";
import { DEFAULT_BRANCH } from "./plan.js";

/** Keeps what came of a run: as endpoints' evidence where that was planned, and for its operator. */
export async function settle(tx: Db, run: StoredRun, settlement: Settlement): Promise<void> {
  await settleEvidence(tx, run, settlement);
  const isFirstTry = settlement.state === "superseded" && settlement.outcome.result !== null;
  if (run.op_run_id === null || isFirstTry) {
    return;
  }
  const planned = run.plan.endpoints.map(({ endpoint }) => endpoint.endpoint_id);
  for (const endpoint_id of settlement.endpoint_id === null ? planned : [settlement.endpoint_id]) {
    await keepPartOutcome(tx, { run_id: run.run_id, endpoint_id }, settlement.outcome);
  }
}

/** Ends an attempt that gave no evidence, with the cause. */
export async function settleAsFault(
  tx: Db,
  run: StoredRun,
  { state, cause, fix }: Omit<RunFault, "state"> & { state: RunFault["state"] | "superseded" },
): Promise<void> {
  const outcome = { ...NO_OUTCOME, cause, fix };
  await settle(tx, run, { endpoint_id: null, state, outcome });
  await updateRun(tx, run.run_id, { state: "finished" });
}

/** Everything that waits for a run. */
export async function subjectsAwaiting(scope: Scope, tx: Db, run: StoredRun): Promise<Subject[]> {
  const asker =
    run.op_run_id === null ? [] : [subjectIn(scope.repository, "operator", run.op_run_id)];
  return run.plan.procedure ? asker : [...asker, ...(await subjectsJudgedBy(scope, tx, run))];
}

/** Whether the subject that planned a run still stands at its commit, and so would send another. */
export async function isAwaited(scope: Scope, tx: Db, run: StoredRun): Promise<boolean> {
  const subjects = await subjectsAwaiting(scope, tx, run);
  return subjects.some((subject) => subjectName(subject) === run.subject);
}

/** Evidence is about a commit, whoever asked for it. */
async function subjectsJudgedBy(scope: Scope, tx: Db, run: StoredRun): Promise<Subject[]> {
  const { repository } = scope;
  const pulls = await openPulls(tx, repository.id, { head: run.commit });
  const groups = (await groupsOf(tx, repository.id)).filter(({ head }) => head === run.commit);
  return [
    ...pulls.map(({ number }) => subjectIn(repository, "pull", number)),
    ...groups.map(({ head }) => subjectIn(repository, "group", head)),
    ...(run.subject === DEFAULT_BRANCH ? [repositorySubject(repository)] : []),
  ];
}
