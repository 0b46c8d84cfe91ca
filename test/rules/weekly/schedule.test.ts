import fc from "fast-check";
import { expect, test } from "vitest";
import { eveOf, isoWeek } from "../../../src/rules/weekly/calendar.js";
import { decideTiming, firstPeriodStart } from "../../../src/rules/weekly/schedule.js";

const iso = (time: string | number) => new Date(time).toISOString();

test.each([
  ["2026-12-21T00:00Z", "UTC", "2026-W52"],
  ["2026-12-20T23:59Z", "UTC", "2026-W51"],
  ["2027-01-03T12:00Z", "UTC", "2026-W53"],
  ["2024-12-30T12:00Z", "UTC", "2025-W01"],
  ["2026-12-20T11:00Z", "Pacific/Auckland", "2026-W52"],
  ["2026-12-21T07:59Z", "America/Los_Angeles", "2026-W51"],
])("%s in %s is in %s", (time, zone, week) => {
  expect(isoWeek(iso(time), zone)).toBe(week);
});

test("a week begins one second after its eve, in any zone", () => {
  const zones = ["Pacific/Kiritimati", "Pacific/Pago_Pago", "America/Santiago", "Asia/Kathmandu"];
  const times = fc.integer({ min: Date.UTC(2025, 0), max: Date.UTC(2033, 0) });
  const property = fc.property(fc.constantFrom(...zones), times, (zone, time) => {
    const week = isoWeek(iso(time), zone);
    const eve = Date.parse(eveOf(week, zone));
    expect(isoWeek(iso(eve), zone) < week).toBe(true);
    expect(isoWeek(iso(eve + 1000), zone)).toBe(week);
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

const MONDAY = "0 7 * * 1";

test.each([
  ["a new repository waits", MONDAY, null, "2026-03-04T12:00Z", "2026-03-09T07:00Z"],
  ["not a second early", MONDAY, "2026-W10", "2026-03-09T06:59:59Z", "2026-03-09T07:00Z"],
  ["on the second", MONDAY, "2026-W10", "2026-03-09T07:00Z", "2026-W11"],
  ["at the week's very start", "0 0 * * 1", "2026-W10", "2026-03-09T00:00Z", "2026-W11"],
  ["a daily cron fires once", "0 7 * * *", "2026-W11", "2026-03-10T08:00Z", "2026-03-16T07:00Z"],
  ["moved to a later day", "0 7 * * 5", "2026-W11", "2026-03-13T08:00Z", "2026-03-20T07:00Z"],
  ["moved to a day that is past", MONDAY, "2026-W10", "2026-03-11T08:00Z", "2026-W11"],
  ["after downtime, this week's", MONDAY, "2026-W10", "2026-04-01T08:00Z", "2026-W14"],
  ["a missed Sunday is made up", "0 7 * * 0", "2026-W10", "2026-03-17T08:00Z", "2026-W12"],
  ["back just before its time", MONDAY, "2026-W10", "2026-03-30T03:00Z", "2026-03-30T07:00Z"],
  [
    "a monthly cron stays monthly",
    "0 7 1 * *",
    "2026-W10",
    "2026-03-17T08:00Z",
    "2026-04-01T07:00Z",
  ],
])("%s", (_, cron, last_week, now, expected) => {
  const armed_at = iso("2026-03-04T10:00Z");
  expect(decideTiming({ cron, timezone: "UTC", armed_at, last_week, now: iso(now) })).toEqual(
    expected.includes("W") ? { due: true, week: expected } : { due: false, wake_at: iso(expected) },
  );
});

test.each([
  ["a time that is skipped", "30 2 * * 0", "2026-W09", "2026-W10", "2026-03-08T07:00Z"],
  ["a time that comes twice", "30 1 * * 0", "2026-W43", "2026-W44", "2026-11-01T05:30Z"],
])("daylight saving: %s gives one issue", (_, cron, before, week, expected) => {
  const opened: string[][] = [];
  let last_week = before;
  for (let minutes = -120; minutes <= 180; minutes += 10) {
    const now = iso(Date.parse(expected) + minutes * 60_000);
    const facts = { cron, timezone: "America/New_York", armed_at: iso(0), last_week, now };
    const timing = decideTiming(facts);
    if (timing.due) {
      opened.push([timing.week, now]);
      last_week = timing.week;
    }
  }
  expect(opened).toEqual([[week, iso(expected)]]);
});

test("a change of time zone that turns the week back opens nothing", () => {
  const facts = { cron: "0 * * * *", armed_at: iso(0), last_week: "2026-W52" };
  const now = iso("2026-12-20T20:00Z");
  expect(decideTiming({ ...facts, timezone: "America/Los_Angeles", now }).due).toBe(false);
});

test.each([
  [null, "2026-03-23T07:00:00.000Z"],
  ["2026-03-28T10:00:00.000Z", "2026-03-23T07:00:00.000Z"],
  ["2026-03-02T10:00:00.000Z", "2026-03-02T10:00:00.000Z"],
])("with a schedule since %s, the first issue reports from %s", (armedAt, since) => {
  expect(firstPeriodStart(armedAt, "2026-03-30T07:00:00.000Z")).toBe(since);
});
