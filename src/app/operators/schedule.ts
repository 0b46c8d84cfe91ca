import { subjectIn } from "../../model/subject.js";
import { earliest } from "../../model/time.js";
import { dueKey, nextDue, scheduledIn } from "../../rules/operators/schedule.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { forgetSchedule, keepSchedule, schedulesOf } from "../../store/operators/schedules.js";
import { wakeAt } from "../../store/queue/timers.js";
import type { Scope } from "../scope.js";
import { startOperator } from "./start.js";

/** Starts each operator whose time has come, and sets the timer. With none due, it makes no call. */
export async function reconcileSchedule(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const config = await lastValidConfig(db, repository.id);
  const scheduled = config === null ? [] : scheduledIn(config);
  const stored = await schedulesOf(db, repository.id);
  for (const old of stored.filter(({ op_id }) => !scheduled.some((each) => each.op_id === op_id))) {
    await forgetSchedule(db, old);
  }

  const dueTimes: (string | null)[] = [];
  const timezone = config?.timezone ?? "UTC";
  for (const { op_id, cron } of scheduled) {
    const pattern = `${cron} ${timezone}`;
    const now = scope.now();
    let due_at = stored.find((each) => each.op_id === op_id && each.pattern === pattern)?.due_at;
    const isDue = typeof due_at === "string" && due_at <= now;
    if (due_at && isDue) {
      await start(scope, op_id, dueKey(op_id, due_at, timezone));
    }
    if (due_at === undefined || isDue) {
      due_at = nextDue(cron, timezone, now);
      await keepSchedule(db, { repository_id: repository.id, op_id, pattern, due_at });
    }
    dueTimes.push(due_at);
  }
  await wakeAt(db, subjectIn(repository, "schedule", ""), earliest(dueTimes));
}

async function start(scope: Scope, op_id: string, key: string): Promise<void> {
  const started = await startOperator(scope, { op_id, project_id: null, requested_by: null, key });
  if ("refusal" in started) {
    scope.log.warn({ op_id, refusal: started.refusal }, "A scheduled operator could not start");
  }
}
