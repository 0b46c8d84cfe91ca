import { statusOf } from "../../github/errors.js";
import type { Config } from "../../model/config/schema.js";
import { subjectIn } from "../../model/subject.js";
import { isoWeek } from "../../rules/weekly/calendar.js";
import { decideTiming, type Timing } from "../../rules/weekly/schedule.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { withLock } from "../../store/locks.js";
import { wakeAt } from "../../store/queue/timers.js";
import { armSchedule, disarmSchedule, latestWeek, updateWeek } from "../../store/weekly/weeks.js";
import type { Scope } from "../scope.js";
import { openWeek, settleUnfinished } from "./open.js";
import { tendIssues } from "./tend.js";

/** GitHub's answers in a repository that is archived or has its issues turned off. */
const NO_ISSUES_HERE = [403, 410];

/** Answers ticks, opens the week's issue when it is due, and sets the timer for the next. */
export function reconcileWeekly(scope: Scope): Promise<void> {
  return withWeeklyLock(scope, async () => {
    const config = await lastValidConfig(scope.db, scope.repository.id);
    if (config !== null) {
      await resume(scope, config);
    }
    let timing = await timingOf(scope, config);
    if (timing.due && config !== null) {
      await openIfAllowed(scope, config, timing.week);
      timing = await timingOf(scope, config);
    }
    const wake_at = timing.due ? scope.now() : timing.wake_at;
    await wakeAt(scope.db, subjectIn(scope.repository, "weekly", ""), wake_at);
    await tendIssues(scope);
  });
}

/** An operator can open the issue from another job, so the queue alone would not keep them apart. */
export function withWeeklyLock<T>(scope: Scope, work: () => Promise<T>): Promise<T> {
  return withLock(scope.db, `weekly:${scope.repository.id}`, work);
}

/** Finishes an opening that was cut short. */
async function resume(scope: Scope, config: Config): Promise<void> {
  const week = await latestWeek(scope.db, scope.repository.id, { states: ["opening"] });
  if (week === null) {
    return;
  }
  if (week.week === isoWeek(scope.now(), config.timezone)) {
    await openIfAllowed(scope, config, week.week);
  } else {
    await settleUnfinished(scope, week);
  }
}

async function timingOf(scope: Scope, config: Config | null): Promise<Timing> {
  const { db, repository } = scope;
  if (config === null || config.governance.schedule === false) {
    await disarmSchedule(db, repository.id);
    return { due: false, wake_at: null };
  }
  return decideTiming({
    cron: config.governance.schedule,
    timezone: config.timezone,
    armed_at: await armSchedule(db, repository.id, scope.now()),
    last_week: (await latestWeek(db, repository.id))?.week ?? null,
    now: scope.now(),
  });
}

async function openIfAllowed(scope: Scope, config: Config, week: string): Promise<void> {
  try {
    await openWeek(scope, config, week);
  } catch (error) {
    const refused = await latestWeek(scope.db, scope.repository.id, { states: ["opening"] });
    if (refused === null || !NO_ISSUES_HERE.includes(statusOf(error) ?? 0)) {
      throw error;
    }
    scope.log.warn({ week, err: error }, "GitHub refused the weekly issue");
    await updateWeek(scope.db, refused, { state: "absent" });
  }
}
