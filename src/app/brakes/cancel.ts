import { cancelWorkflowRun } from "../../github/write/runs.js";
import { MINUTE_MS } from "../../model/config/duration.js";
import { timeAfter } from "../../model/time.js";
import { pauseOver } from "../../rules/brakes/facts.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import {
  reservationsOf,
  type StoredReservation,
  updateReservation,
} from "../../store/brakes/reservations.js";
import { adoptByName, withRun } from "../runs/dispatch.js";
import type { Scope } from "../scope.js";

const FORCE_AFTER_MS = MINUTE_MS;
const LOOK_AGAIN_MS = 15_000;

/** Cancels the workflow runs that a pause has met. Gives the times at which to look again. */
export async function cancelStoppedRuns(scope: Scope): Promise<string[]> {
  const { db, repository } = scope;
  const pauses = await pausesOf(db, repository.id);
  const times: string[] = [];
  for (const reservation of await reservationsOf(db, repository.id)) {
    // A repository's first run can slip past a pause of the whole server.
    const since = reservation.stopped_at ?? pauseOver(pauses, reservation.unit_number)?.since;
    if (since !== undefined && reservation.cancel_sent !== "forced") {
      await cancel(scope, reservation, since);
      times.push(timeAfter(scope.now(), LOOK_AGAIN_MS));
    }
  }
  return times;
}

async function cancel(scope: Scope, reservation: StoredReservation, since: string): Promise<void> {
  const { run_id, cancel_sent } = reservation;
  if (cancel_sent === "asked" && Date.parse(scope.now()) - Date.parse(since) < FORCE_AFTER_MS) {
    return;
  }
  // The lock waits out a dispatch that is in flight, which then tells the run's id.
  await withRun(scope, run_id, async (run) => {
    // Enterprise Server's reply to a dispatch may name no run.
    const isUnnamed = run.workflow_run_id === null && run.sent_at !== null;
    const adopted = isUnnamed ? await adoptByName(scope, run) : null;
    const workflow_run_id = adopted?.id ?? run.workflow_run_id;
    if (workflow_run_id !== null) {
      const how = cancel_sent === null ? "asked" : "forced";
      await cancelWorkflowRun(scope.api, workflow_run_id, how);
      await updateReservation(scope.db, run_id, { stopped_at: since, cancel_sent: how });
    }
  });
}
