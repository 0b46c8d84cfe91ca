export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;
export const WEEK_MS = 7 * DAY_MS;
const LONGEST_MS = 36_500 * DAY_MS;

const UNITS = [
  { spelling: /^(?:m|mins?|minutes?)$/, ms: MINUTE_MS },
  { spelling: /^(?:h|hrs?|hours?)$/, ms: HOUR_MS },
  { spelling: /^(?:d|days?|)$/, ms: DAY_MS },
  { spelling: /^(?:w|wks?|weeks?)$/, ms: WEEK_MS },
];

const NAMED_DAYS = new Map([
  ["daily", 1],
  ["weekly", 7],
  ["biweekly", 14],
  ["fortnightly", 14],
  ["monthly", 30],
  ["quarterly", 90],
]);

const DURATION = /^(?:(?:<=|≤|every) ?)?(?<amount>\d{1,9}(?:\.\d{1,9})?) ?(?<unit>[a-z]*)$/;

/** Reads `<= 7 days`, `7d`, `36 hours`, `weekly` or a number of days, to the nearest minute. */
export function durationMs(written: string | number): number | null {
  const text = String(written).trim().toLowerCase().replace(/\s+/g, " ");
  const namedDays = NAMED_DAYS.get(text);
  if (namedDays !== undefined) {
    return namedDays * DAY_MS;
  }
  const parts = DURATION.exec(text)?.groups;
  const unit = UNITS.find(({ spelling }) => spelling.test(parts?.unit ?? ""));
  if (!parts || !unit) {
    return null;
  }
  const ms = Math.round((Number(parts.amount) * unit.ms) / MINUTE_MS) * MINUTE_MS;
  return ms > 0 && ms <= LONGEST_MS ? ms : null;
}

/** In the largest unit that needs no fraction: `7 days`, `36 hours`, `1 minute`. */
export function durationText(ms: number): string {
  const counted = (count: number, unit: string): string =>
    `${count} ${unit}${count === 1 ? "" : "s"}`;
  if (ms % DAY_MS === 0) {
    return counted(ms / DAY_MS, "day");
  }
  return ms % HOUR_MS === 0 ? counted(ms / HOUR_MS, "hour") : counted(ms / MINUTE_MS, "minute");
}
