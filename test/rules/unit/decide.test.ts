import { expect, it } from "vitest";
import { decideUnit } from "../../../src/rules/unit/decide.js";
import { unitDecisionSchema } from "../../../src/rules/unit/facts.js";
import { linkedPull, unitFacts } from "../../support/unit-facts.js";

const DONE = { state: "closed", state_reason: "completed" };
const decide = (issue, facts) => unitDecisionSchema.parse(decideUnit(unitFacts(issue, facts)));

it.each([
  [{}, {}, "active", "follow_pointer"],
  [{ body: "" }, {}, "idea", "answer_questions"],
  [{}, { waiting_on_wip_cap: true }, "idea", "wait_for_wip_cap"],
  [{ labels: ["unit:case", "Blocked"] }, {}, "blocked", "remove_blocked_label"],
  [{ blocked_by: [{ number: 2, open: true }] }, {}, "blocked", "wait_for_dependencies"],
  [{ blocked_by: [{ number: 2, open: false }] }, {}, "active", "follow_pointer"],
  [
    { blocked_by: [{ number: 2, open: false }] },
    { dependencies: [] },
    "blocked",
    "wait_for_dependencies",
  ],
  [{}, { pulls: [linkedPull("open", "ACCEPT", "PASS")] }, "active", "merge_pull"],
  [{}, { pulls: [linkedPull("open", "REJECT", "FAIL")] }, "active", "advance_pull"],
  [{}, { pulls: [linkedPull("closed", "REJECT", "FAIL")] }, "active", "follow_pointer"],
  [DONE, {}, "done", "attest"],
  [{ ...DONE, state_reason: "not_planned" }, {}, "archived", "none"],
  [{ ...DONE, state_reason: "duplicate" }, {}, "archived", "none"],
])("derives the state and the next move, case %#", (issue, facts, state, kind) => {
  expect(decide(issue, facts)).toMatchObject({ state, next_move: { kind } });
});

it.each([
  [{ pulls: [linkedPull("merged", "ACCEPT", "PASS")] }, false],
  [{ pulls: [linkedPull("merged", "ACCEPT", "WARN")] }, false],
  [{ pulls: [linkedPull("merged", "DEGRADE", "PASS")] }, false],
  [{ attestations: { count: 1, links: [] } }, false],
  [{ pulls: [linkedPull("merged", "ACCEPT")] }, true],
  [{ pulls: [linkedPull("merged", "DEGRADE", "WARN")] }, true],
  [{ pulls: [linkedPull("merged", "ACCEPT", "PASS", "FAIL")] }, true],
  [{ pulls: [linkedPull("open", "ACCEPT", "PASS")] }, true],
])("tells done from done, unproven, case %#", (facts, unproven) => {
  expect(decide(DONE, facts)).toMatchObject({ state: "done", unproven });
});

it.each([
  [{ body: "" }, "DEGRADE", ["add_label"]],
  [{ body: "", labels: ["unit:case", "Needs-Info"] }, "DEGRADE", []],
  [{ labels: ["unit:case", "needs-info"] }, "ACCEPT", ["remove_label"]],
  [{ ...DONE, body: "", labels: ["unit:case", "needs-info"] }, "DEGRADE", ["remove_label"]],
])("writes only the difference to needs-info for %j", (issue, verdict, types) => {
  const actions = types.map((type) => ({ type, label: "needs-info" }));
  expect(decide(issue)).toMatchObject({ verdict, actions });
});

it("wakes when the horizon passes, which may be the second signal for promotion", () => {
  const issue = { labels: ["unit:case", "recurring"] };
  const before = decide(issue, { now: "2026-01-08T00:00:00Z" });
  expect(before).toMatchObject({
    promotion: { suggested: false },
    wake_at: "2026-01-08T00:00:01.000Z",
  });
  expect(decide(issue, { now: before.wake_at })).toMatchObject({
    promotion: { suggested: true, signals: ["outlived_horizon", "needs_cadence"] },
    wake_at: null,
  });
});

it.each([
  [[1, 2, 1, 0], []],
  [
    [2, 3, 1, 1],
    ["needs_cadence", "needs_operators", "has_dependants"],
  ],
])("counts the signals for promotion from %j", (counts, signals) => {
  const [times_reopened, operator_days, sub_issues, dependants] = counts;
  const promotion = { times_reopened, operator_days, sub_issues, dependants };
  expect(decide({}, { promotion }).promotion.signals).toEqual(signals);
});

it("advances the oldest pull request that has a next step", () => {
  const waiting = (number) => ({ ...linkedPull("open", "REJECT", "FAIL"), number });
  const pulls = [waiting(12), waiting(11), { ...waiting(10), verdict: null, next_step: null }];
  expect(decide({}, { pulls }).next_move).toMatchObject({ kind: "advance_pull", number: 11 });
});
