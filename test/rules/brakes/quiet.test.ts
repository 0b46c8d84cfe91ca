import { expect, it } from "vitest";
import { quietWindowSchema } from "../../../src/model/config/quiet-window.js";
import { quietAt } from "../../../src/rules/brakes/quiet.js";

const NIGHTS = [{ days: ["sat", "sun"], from: "22:00", to: "06:00" }];
const NEW_YORK = "America/New_York";

// 7 March 2026 is a Saturday. New York's clocks go forward on 8 March, and back on 1 November.
it.each([
  ["just before it", NIGHTS, "UTC", "03-07T21:59:59", null],
  ["its first moment", NIGHTS, "UTC", "03-07T22:00:00", "03-08T06:00"],
  ["the morning of its first day", NIGHTS, "UTC", "03-07T03:00:00", null],
  ["the morning after its last day", NIGHTS, "UTC", "03-09T05:59:59", "03-09T06:00"],
  ["its end", NIGHTS, "UTC", "03-09T06:00:00", null],
  ["Sunday in Kathmandu", NIGHTS, "Asia/Kathmandu", "03-07T18:20:00", "03-08T00:15"],
  ["a short night", NIGHTS, NEW_YORK, "03-08T03:00:00", "03-08T10:00"],
  ["a long night", NIGHTS, NEW_YORK, "11-01T02:00:00", "11-01T11:00"],
  ["an end that the clocks skip", [{ to: "02:30" }], NEW_YORK, "03-08T06:07:00", "03-08T07:00"],
  ["an hour that comes twice", [{ to: "01:30" }], NEW_YORK, "11-01T06:10:00", "11-01T06:30"],
  ["whole days", [{ days: ["sat", "sun"] }], "UTC", "03-07T00:00:00", "03-09T00:00"],
  [
    "equal times",
    [{ days: "sat", from: "9:10", to: "9:10" }],
    "UTC",
    "03-08T09:00:00",
    "03-08T09:10",
  ],
  [
    "windows that touch",
    [...NIGHTS, { days: "mon", to: "08:05" }],
    "UTC",
    "03-08T23:00:00",
    "03-09T08:05",
  ],
])("%s", (_, windows, timeZone, now, until) => {
  const quiet = quietAt(quietWindowSchema.array().parse(windows), timeZone, `2026-${now}Z`);

  expect(quiet).toEqual(until && { until: `2026-${until}:00.000Z` });
});

it("finds no end to windows that cover the week", () => {
  const always = [quietWindowSchema.parse({})];

  expect(quietAt(always, "UTC", "2026-03-07T00:00:00Z")).toEqual({ until: null });
});
