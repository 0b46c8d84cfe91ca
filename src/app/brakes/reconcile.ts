import { earliest } from "../../model/time.js";
import { wakeAt } from "../../store/queue/timers.js";
import type { Scope } from "../scope.js";
import { callWaiters } from "./call.js";
import { cancelStoppedRuns } from "./cancel.js";
import { brakeSubject } from "./state.js";

/** GitHub is called only to cancel a run. */
export async function reconcileBrakes(scope: Scope): Promise<void> {
  const times = [...(await callWaiters(scope)), ...(await cancelStoppedRuns(scope))];
  await wakeAt(scope.db, brakeSubject(scope.repository), earliest(times));
}
