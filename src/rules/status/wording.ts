import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../model/config/duration.js";

/** `1 row`, `1,200 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** `40 ms`, `1.5 seconds`, `15 minutes`, `3 days`. */
export function timeSpan(milliseconds: number): string {
  const units = [
    ["day", DAY_MS],
    ["hour", HOUR_MS],
    ["minute", MINUTE_MS],
    ["second", 1_000],
  ] as const;
  const unit = units.find(([, length]) => milliseconds >= length);
  if (unit === undefined) {
    return `${Math.round(milliseconds)} ms`;
  }
  return counted(Math.round((milliseconds / unit[1]) * 10) / 10, unit[0]);
}
