import { daysBefore, daysBetween, eveOf, isoWeek, nextFiring } from "./calendar.js";

export interface ScheduleFacts {
  cron: string;
  timezone: string;
  /** Since when the repository has had a schedule. No earlier firing counts. */
  armed_at: string;
  /** The newest week that has an issue. */
  last_week: string | null;
  now: string;
}

export type Timing = { due: true; week: string } | { due: false; wake_at: string | null };

/**
 * An issue is due once the cron has fired in a week after the last issue's. It is always for the
 * present week, so no firing, however late or often, gives a week two or fills in the past.
 */
export function decideTiming({ cron, timezone, armed_at, last_week, now }: ScheduleFacts): Timing {
  const served = last_week === null ? armed_at : eveOf(last_week, timezone, 1);
  const firing = nextFiring(cron, timezone, served > armed_at ? served : armed_at);
  if (firing === null || firing > now) {
    return { due: false, wake_at: firing };
  }
  const week = isoWeek(now, timezone);
  // Back from downtime shortly before this week's own time, it waits for that.
  const own = nextFiring(cron, timezone, eveOf(week, timezone));
  const isNear = own !== null && own > now && daysBetween(now, own) < 1;
  return isNear ? { due: false, wake_at: own } : { due: true, week };
}

/** A first issue covers a week, or all since the schedule began, so that a late one loses nothing. */
export function firstPeriodStart(armedAt: string | null, now: string): string {
  const weekAgo = daysBefore(now, 7);
  return armedAt !== null && armedAt < weekAgo ? armedAt : weekAgo;
}
