import { Cron } from "croner";
import { DAY_MS, WEEK_MS } from "../../model/config/duration.js";
import { timeBefore } from "../../model/time.js";
import { dayOf } from "../frontier/days.js";

const MONDAY_MIDNIGHT = "0 0 * * 1";

/** The first time after `after` that a cron fires in a time zone. */
export function nextFiring(cron: string, timezone: string, after: string): string | null {
  return new Cron(cron, { timezone }).nextRun(new Date(after))?.toISOString() ?? null;
}

/** Such as `2026-W52`. These names sort in the order of time. */
export function isoWeek(time: string, timezone: string): string {
  const thursday = thursdayAround(Date.parse(dayOf(time, timezone)));
  const year = new Date(thursday).getUTCFullYear();
  const number = Math.floor((thursday - Date.UTC(year, 0, 1)) / WEEK_MS) + 1;
  return `${year}-W${String(number).padStart(2, "0")}`;
}

/** The last second before a week begins, so that a cron may fire at its very start. */
export function eveOf(week: string, timezone: string, weeksLater = 0): string {
  const [year = 0, number = 0] = week.split("-W").map(Number);
  // Midnight UTC before a Thursday lies in that week everywhere on Earth.
  const thursday = thursdayAround(Date.UTC(year, 0, 4)) + (number - 1 + weeksLater) * WEEK_MS;
  const weekBefore = new Date(thursday - WEEK_MS).toISOString();
  const start = nextFiring(MONDAY_MIDNIGHT, timezone, weekBefore) ?? weekBefore;
  return timeBefore(start, 1000);
}

export function daysBetween(from: string, to: string): number {
  return Math.floor((Date.parse(to) - Date.parse(from)) / DAY_MS);
}

export function daysBefore(time: string, days: number): string {
  return timeBefore(time, days * DAY_MS);
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayAround(dayMs: number): number {
  const sinceMonday = (new Date(dayMs).getUTCDay() + 6) % 7;
  return dayMs + (3 - sinceMonday) * DAY_MS;
}
