import { DAY_MS } from "../../model/config/duration.js";
import { Memo } from "../../model/memo.js";

const formats = new Memo<Intl.DateTimeFormat>(50);

/** The date of a moment in a time zone, as `2026-12-21`. */
export function dayOf(time: string, timeZone: string): string {
  // The first use of Intl is slow, and most repositories need none.
  if (timeZone === "UTC") {
    return new Date(time).toISOString().slice(0, 10);
  }
  const format = formats.recall(timeZone, () => new Intl.DateTimeFormat("sv-SE", { timeZone }));
  return format.format(new Date(time));
}

/** In days of the calendar, so that all ages move together, once a day. */
export function ageOf(time: string, now: string, timeZone: string): string {
  const days = (Date.parse(dayOf(now, timeZone)) - Date.parse(dayOf(time, timeZone))) / DAY_MS;
  if (days < 2) {
    return days < 1 ? "today" : "yesterday";
  }
  return `${days} days ago`;
}
