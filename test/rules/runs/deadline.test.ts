import { expect, it } from "vitest";
import type { Plan } from "../../../src/model/plan.js";
import { isOverdue, patienceMinutes } from "../../../src/rules/runs/deadline.js";
import { target } from "../../support/gate-facts.js";
import { second } from "../../support/said.js";

// Only the endpoints matter to a deadline.
const plan = {
  endpoints: [target("build", { timebox_minutes: 10 }), target("links", { timebox_minutes: 0.2 })],
} as Plan;

it("waits for every timebox in turn, and for a runner", () => {
  expect(patienceMinutes(plan)).toBe(11 + 45);
});

it("counts a run as lost from the moment that its time is up", () => {
  const end = patienceMinutes(plan) * 60;
  expect(isOverdue(plan, second(0), second(end - 1))).toBe(false);
  expect(isOverdue(plan, second(0), second(end))).toBe(true);
});

it("waits for an operator's own timebox in place of the endpoints'", () => {
  expect(patienceMinutes({ ...plan, procedure: { timebox_minutes: 90 } } as Plan)).toBe(90 + 45);
});
