import { describe, expect, it } from "vitest";
import { decisionSchema } from "../../../src/model/gate/decision.js";
import { gateFactsSchema, policySchema } from "../../../src/model/gate/facts.js";
import { REASON_CODES, REASONS } from "../../../src/model/gate/reasons.js";
import { decideGate } from "../../../src/rules/gate/decide.js";
import { REASON_CASES } from "../../support/gate-cases.js";

// A change to these files changes what a replay finds: raise VERIFIER_VERSION with it.
describe.each(REASON_CODES)("the golden decision for %s", (code) => {
  const [facts, policy] = REASON_CASES[code];
  const decision = decideGate(facts, policy);

  it("gives the reason and its verdict", async () => {
    expect(decision.reasons.map((reason) => reason.code)).toContain(code);
    expect(decision.verdict).toBe(REASONS[code].verdict);
    await expect(`${JSON.stringify(decision, null, 2)}\n`).toMatchFileSnapshot(
      `../../golden/gate/${code}.golden`,
    );
  });

  it("comes out the same from facts that were stored", () => {
    const stored = JSON.parse(JSON.stringify({ facts, policy }));
    const again = decideGate(
      gateFactsSchema.parse(stored.facts),
      policySchema.parse(stored.policy),
    );
    expect(again).toEqual(decisionSchema.parse(decision));
  });
});
