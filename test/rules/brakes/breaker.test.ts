import { expect, it } from "vitest";
import { CLOSED_BREAKER } from "../../../src/model/brakes/breaker.js";
import { nextBreaker } from "../../../src/rules/brakes/breaker.js";

const NOW = "2026-03-04T00:00:00.000Z";
const OUTCOMES = { s: "succeeded", f: "failed", q: "quota", c: "cancelled", n: "not_run" } as const;

/** A letter for each run's outcome, in capitals for a trial. */
function after(runs: string) {
  return [...runs].reduce((breaker, letter) => {
    const outcome = OUTCOMES[letter.toLowerCase() as keyof typeof OUTCOMES];
    return nextBreaker(breaker, { outcome, trial: letter < "a" }, NOW);
  }, CLOSED_BREAKER);
}

it.each([
  ["fff", null],
  ["ffff", "00:15"],
  ["ffsff", "00:15"],
  ["ffssff", null],
  ["fffqcn", null],
  ["ffqqccnnff", "00:15"],
  ["ffffss", "00:15"],
  ["ffffQC", "00:15"],
  ["ffffF", "00:30"],
  ["ffffFFFFF", "02:00"],
  ["ffffFS", null],
  ["ffffSfff", null],
])("after %s, the trial is at %s", (runs, time) => {
  expect(after(runs).open?.trial_at.slice(11, 16) ?? null).toBe(time);
});
