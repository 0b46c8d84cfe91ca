import type { RunOutcome } from "../../model/brakes/admission.js";
import { CLOSED_BREAKER } from "../../model/brakes/breaker.js";
import { breakerAlerts, overspendAlerts } from "../../rules/alerts/brakes.js";
import { nextBreaker } from "../../rules/brakes/breaker.js";
import { pauseOver } from "../../rules/brakes/facts.js";
import { findBreaker, keepBreaker } from "../../store/brakes/breakers.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import { findReservation, updateReservation } from "../../store/brakes/reservations.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { dashboardUrl, raiseAlert } from "../alerts/raise.js";
import { record } from "../ledger.js";
import { countAgentRun } from "../metrics.js";
import type { Scope } from "../scope.js";
import { brakeSubject } from "./state.js";

export interface Ending {
  outcome: RunOutcome;
  /** In US dollars. Null if the agent reported none. */
  cost: number | null;
}

/** Frees what a run reserved, charges its cost and tells the breaker. A second call does nothing. */
export function settleAttempt(scope: Scope, db: Db, runId: string, ending: Ending): Promise<void> {
  const { repository } = scope;
  return inTransaction(db, async (tx) => {
    await lockChain(tx, repository.id);
    const run = await findReservation(tx, runId);
    if (run === null || run.ended_at !== null) {
      return;
    }
    const now = scope.now();
    const outcome = run.stopped_at === null ? ending.outcome : "cancelled";
    const cost_usd = ending.outcome === "not_run" ? 0 : believable(ending.cost);
    await updateReservation(tx, runId, { ended_at: now, outcome, cost_usd });

    const before = (await findBreaker(tx, repository.id)) ?? CLOSED_BREAKER;
    const breaker = nextBreaker(before, { outcome, trial: run.trial }, now);
    await keepBreaker(tx, repository.id, breaker);
    const { unit_number: unit, reserved_usd } = run;
    const input = { run_id: runId, outcome, reserved_usd, cost_usd, breaker };
    await record(scope, tx, { kind: "settlement", subject: `issue:${unit}`, input });

    const alerts = [
      ...breakerAlerts(before, breaker),
      ...overspendAlerts(unit, reserved_usd, cost_usd),
    ];
    for (const alert of alerts) {
      await raiseAlert(scope, tx, { ...alert, url: dashboardUrl(scope, "/agents") });
    }
    await enqueue(tx, [brakeSubject(repository)]);
    countAgentRun(outcome, cost_usd);
  });
}

/** Has one run cancelled on GitHub, as a pause would. */
export function stopRun({ repository, now }: Scope, db: Db, runId: string): Promise<void> {
  return inTransaction(db, async (tx) => {
    await lockChain(tx, repository.id);
    const run = await findReservation(tx, runId);
    if (run?.ended_at === null && run.stopped_at === null) {
      await updateReservation(tx, runId, { stopped_at: now() });
      await enqueue(tx, [brakeSubject(repository)]);
    }
  });
}

/** Whether this run was stopped. If so, it is not sent, and what it hands back is not used. */
export async function wasStopped(db: Db, runId: string): Promise<boolean> {
  const run = await findReservation(db, runId);
  if (run === null) {
    return false;
  }
  const pauses = await pausesOf(db, run.repository_id);
  return run.stopped_at !== null || pauseOver(pauses, run.unit_number) !== null;
}

/** A cost is the agent's own word, and must not be able to pay a budget back. */
function believable(cost: number | null): number | null {
  return cost !== null && Number.isFinite(cost) && cost >= 0 ? cost : null;
}
