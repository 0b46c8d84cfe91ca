import { expect, it } from "vitest";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import { gateFactsSchema } from "../../../src/model/gate/facts.js";
import { decideGate } from "../../../src/rules/gate/decide.js";
import { atDesk, DESK_NUMBER, deskFacts } from "../../../src/rules/gate/desk.js";
import { codesOf, decide, REASON_CASES } from "../../support/gate-cases.js";
import { daysLater, diff, HEAD, linked, passed, policy } from "../../support/gate-facts.js";

const AT_DESK = deskFacts({
  now: daysLater(1),
  head: HEAD,
  base_ref: "main",
  diff: diff(["src/app.ts"]),
  units: [],
  first_configuration: false,
  proposal: null,
  outdated_endpoint_ids: [],
});

it("has facts that the gate can read, and lets the checks run", () => {
  const decision = atDesk(decideGate(gateFactsSchema.parse(AT_DESK), policy()), null);
  expect(codesOf(decision)).toEqual(["evidence_pending"]);
});

it("leaves aside only what a pull request alone can have", () => {
  const rules = policy({
    gate: { lane: "escalate", lanes: { escalate: { rollback_plan: true } } },
    code_owners: parseCodeowners("* @owner"),
  });
  const decision = decideGate({ ...AT_DESK, evidence: [passed()] }, rules);
  expect(decision.reasons).toHaveLength(3);
  expect(atDesk(decision, null)).toMatchObject({ verdict: "ACCEPT", reasons: [] });
});

it.each([
  ["unit_missing", "--unit FILE"],
  ["evidence_missing", "Open a pull request"],
  ["definition_changed", "open a pull request"],
  ["scope_incomplete", "May change"],
  ["criteria_open", "tick it"],
  ["endpoint_failed", "Mend what makes `build` fail"],
] as const)("gives a step for %s that can be taken at a desk", (code, step) => {
  expect(atDesk(decideGate(...REASON_CASES[code]), null).reasons).toMatchObject([
    { code, next_step: expect.stringContaining(step) },
  ]);
});

it("calls a unit by its file, and leaves quoted names alone", () => {
  const gaps = [{ field: "Objective", question: "What is it?", add: null }];
  const units = [linked({ number: DESK_NUMBER, scope: { may: ["docs"] }, gaps })];
  const { reasons } = atDesk(decide({ diff: diff(["src/#0.ts"]), units }), "unit.md");
  expect(reasons).toMatchObject([
    { subject: "src/#0.ts", message: "`src/#0.ts` is outside the scope of unit `unit.md`." },
    { subject: "unit.md", next_step: "Edit `unit.md`: What is it?" },
  ]);
});
