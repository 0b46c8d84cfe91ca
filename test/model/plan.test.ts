import { describe, expect, it } from "vitest";
import { digestOf, sha256 } from "../../src/model/digest.js";
import { decodePlan, planInputs, splitEndpoints } from "../../src/model/plan.js";
import { planOf } from "../runner/support.js";

const GITHUB_INPUT_LIMIT = 65_535;

/** Text that compression can only halve. */
const noise = (seed: number, lines: number) =>
  Array.from({ length: lines }, (_, line) => sha256(`${seed} ${line}`)).join("\n");

describe("a dispatched plan", () => {
  it.each([
    ["as it is", 1, 1, false],
    ["compressed", 200, 1, false],
    ["split", 200, 20, true],
  ])("fits GitHub's limit and keeps its digest: %s", (_, count, lines, isSplit) => {
    const checks = Array.from({ length: count }, (_, n) => ({ check_method: noise(n, lines) }));
    const whole = planOf(checks);

    const parts = splitEndpoints(whole);

    expect(parts.length > 1).toBe(isSplit);
    expect(parts.flat()).toEqual(whole.endpoints);
    for (const endpoints of parts) {
      const inputs = planInputs({ ...whole, endpoints }, "pull-1");
      expect(JSON.stringify(inputs).length).toBeLessThan(GITHUB_INPUT_LIMIT);
      expect(digestOf(decodePlan(inputs.plan))).toBe(digestOf({ ...whole, endpoints }));
    }
  });

  it("names an endpoint that can never fit", () => {
    const plan = planOf([{}, { check_method: noise(0, 2_000) }]);

    expect(() => splitEndpoints(plan)).toThrow(/check-1 is too large/);
  });

  it.each([
    [["a"], "b".repeat(40), true],
    [["a"], null, false],
    [[], "b".repeat(40), false],
  ])("with pins %j from %s asks for history: %s", (pin, pin_commit, history) => {
    const envelope = JSON.parse(planInputs(planOf([{ pin }], { pin_commit }), "pull-1").plan);

    expect(envelope).toMatchObject({ group: "pull-1", keyed: false, history });
  });

  it.each(["", "{}", '{"gzip":"AAAA"}', '{"plan":{"version":2}}'])("refuses %j", (input) => {
    expect(() => decodePlan(input)).toThrow(/^The plan can't be read/);
  });
});
