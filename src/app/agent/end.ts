import type { Attempt, Ending } from "../../model/agent/attempt.js";
import type { RunFault } from "../../model/run.js";
import { subjectIn } from "../../model/subject.js";
import {
  attemptFindings,
  endingOfFault,
  endingUnsent,
  outcomeForBrakes,
  STOPPED,
} from "../../rules/agent/endings.js";
import { findAttempt, keepAttempt } from "../../store/agent/attempts.js";
import type { StoredRun } from "../../store/gate/runs.js";
import { findOpRun } from "../../store/operators/op-runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { settleAttempt, wasStopped } from "../brakes/settle.js";
import { finishOpRun } from "../operators/finish.js";
import type { Scope } from "../scope.js";

/** Null unless the run carries out an attempt that has not ended. */
export async function attemptBehind(scope: Scope, db: Db, run: StoredRun): Promise<Attempt | null> {
  const id = run.plan.procedure?.kind === "agent" ? run.op_run_id : null;
  const attempt = id === null ? null : await findAttempt(db, scope.repository.id, id);
  return attempt?.state === "running" ? attempt : null;
}

/** Every attempt ends here: its reservation is settled, its OpRun finished and its unit woken. */
export async function endAttempt(
  scope: Scope,
  tx: Db,
  attempt: Attempt,
  ending: Ending,
): Promise<void> {
  const { repository } = scope;
  const ended = { ...attempt, ...ending, state: "ended", ended_at: scope.now() } as const;
  const outcome = outcomeForBrakes(ended);
  await settleAttempt(scope, tx, attempt.run_id, { outcome, cost: ended.cost_usd });
  await keepAttempt(tx, repository.id, ended);
  const opRun = await findOpRun(tx, repository.id, { op_run_id: attempt.attempt_id });
  if (opRun !== null) {
    await finishOpRun(scope, tx, opRun, attemptFindings(opRun, ended));
  }
  await enqueue(tx, [subjectIn(repository, "issue", attempt.unit_number)]);
}

/** For a run that was never sent, or that will never report. */
export async function abandonAttempt(
  scope: Scope,
  tx: Db,
  run: StoredRun,
  fault: RunFault,
): Promise<void> {
  const attempt = await attemptBehind(scope, tx, run);
  if (attempt === null) {
    return;
  }
  const failure =
    fault.fix === null ? endingOfFault(attempt, fault, null) : endingUnsent(attempt, fault);
  const ending = (await wasStopped(tx, run.run_id)) ? STOPPED : failure;
  await endAttempt(scope, tx, attempt, ending);
}
