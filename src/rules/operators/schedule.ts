import { nextFiring } from "../weekly/calendar.js";

const HOUR_MS = 3_600_000;

/** The first due time after `now`. However many were missed, they are behind it. */
export function nextDue(cron: string, timezone: string, now: string): string | null {
  const firing = nextFiring(cron, timezone, now);
  // In the hour that the clocks repeat, the next time on the wall may be given as its first passing.
  const isPast = firing !== null && firing <= now;
  return isPast
    ? nextFiring(cron, timezone, new Date(Date.parse(now) + HOUR_MS).toISOString())
    : firing;
}

/** Names a due time as the wall shows it, so that one which the clocks repeat runs once. */
export function dueKey(opId: string, dueAt: string, timeZone: string): string {
  return `schedule:${opId}:${new Date(dueAt).toLocaleString("sv", { timeZone })}`;
}
