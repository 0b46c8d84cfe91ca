import { MINUTE_MS } from "../../model/config/duration.js";
import { type QuietWindow, WEEKDAYS } from "../../model/config/quiet-window.js";
import { Memo } from "../../model/memo.js";

const DAY_MINUTES = 24 * 60;
const WEEK_MINUTES = 7 * DAY_MINUTES;
/** Clocks are only ever changed on a quarter of an hour. */
const STEP_MINUTES = 15;

const formats = new Memo<Intl.DateTimeFormat>(50);

/**
 * Null outside the windows. They go by the clock on the wall, so a night is an hour shorter or
 * longer when that is changed. `until` is null if they cover the whole week.
 */
export function quietAt(
  windows: readonly QuietWindow[],
  timeZone: string,
  now: string,
): { until: string | null } | null {
  const start = Math.floor(Date.parse(now) / MINUTE_MS);
  for (let minute = start; minute <= start + WEEK_MINUTES + DAY_MINUTES; ) {
    const left = Math.max(0, ...windows.flatMap((each) => minutesLeft(each, minute, timeZone)));
    if (left === 0) {
      return minute === start ? null : { until: new Date(minute * MINUTE_MS).toISOString() };
    }
    minute += Math.min(left, STEP_MINUTES - (minute % STEP_MINUTES));
  }
  return { until: null };
}

/** As `Mon 06:00`, on the wall of a time zone. */
export function wallTime(time: string | number, timeZone: string): string {
  const format = formats.recall(
    timeZone,
    () =>
      new Intl.DateTimeFormat("en-GB", {
        timeZone,
        weekday: "short",
        hour: "2-digit",
        minute: "2-digit",
        hourCycle: "h23",
      }),
  );
  const parts = new Map(
    format.formatToParts(new Date(time)).map((part) => [part.type, part.value]),
  );
  return `${parts.get("weekday")} ${parts.get("hour")}:${parts.get("minute")}`;
}

/** For each of the window's days: zero or less if the moment is outside that day's stretch. */
function minutesLeft({ days, from, to }: QuietWindow, minute: number, timeZone: string): number[] {
  const [weekday = "", time = ""] = wallTime(minute * MINUTE_MS, timeZone).split(" ");
  const present = minuteOfWeek(weekday.toLowerCase(), time);
  const span = minuteOfDay(to) - minuteOfDay(from);
  const length = span > 0 ? span : span + DAY_MINUTES;
  return days.map(
    (day) => length - ((present - minuteOfWeek(day, from) + WEEK_MINUTES) % WEEK_MINUTES),
  );
}

function minuteOfWeek(day: string, time: string): number {
  const days: readonly string[] = WEEKDAYS;
  return days.indexOf(day) * DAY_MINUTES + minuteOfDay(time);
}

function minuteOfDay(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3));
}
