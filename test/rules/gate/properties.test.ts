import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evidenceComment } from "../../../src/markdown/gate/comment.js";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import type { GateFacts } from "../../../src/model/gate/facts.js";
import { decideGate } from "../../../src/rules/gate/decide.js";
import {
  approval,
  BUILD,
  bound,
  CONFIG,
  diff,
  EARLIER,
  facts,
  failed,
  gap,
  HEAD,
  linked,
  OUTDATED,
  otherCheck,
  passed,
  policy,
  proposal,
  statement,
  target,
  unreported,
  weak,
} from "../../support/gate-facts.js";

const RUNS = { seed: 3, numRuns: 300 };
const RANK = { REJECT: 0, DEGRADE: 1, ACCEPT: 2 };
const ENDPOINTS = [BUILD, target("links", { paths: ["docs"], pin: ["links.mjs"] })];
const NEW_BUILD = target("build", { check_method: "make" });

/** Mostly the harmless value, so that many cases are near ACCEPT, where the properties bite. */
const rarely = <T>(usual: T, other: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 7, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary: other });

const policies = fc
  .record({
    lane: fc.constantFrom("self", "review", "escalate"),
    allow_preexisting: fc.boolean(),
    auto_merge: fc.constantFrom(false, "merge"),
    forbidden: rarely([], fc.constant(["db"])),
    rules: fc.subarray([
      { paths: ["docs"], lane: "self" },
      { paths: ["db"], lane: "escalate", approvers: ["@acme/data", "@b"] },
    ]),
  })
  .map((gate) =>
    policy({
      gate,
      endpoints: ENDPOINTS,
      code_owners: parseCodeowners("/src @a\n/docs @b @author"),
    }),
  );

const evidence = fc
  .tuple(
    fc.constantFrom(
      passed,
      failed,
      weak,
      ...(["running", "missing", "invalid"] as const).map((state) => unreported.bind(null, state)),
    ),
    fc.constantFrom(...ENDPOINTS, NEW_BUILD),
    fc.record({
      variant: fc.constantFrom("base", "proposed"),
      sequence: fc.nat(2),
      commit: fc.constantFrom(HEAD, EARLIER),
    }),
  )
  .map(([make, of, rest]) => make(of, rest));

const allPassing = [...ENDPOINTS, NEW_BUILD].flatMap((of) => [
  passed(of),
  passed(of, { variant: "proposed" }),
]);

const approvals = fc
  .tuple(
    fc.constantFrom("a", "b", "c", "author", "coder[bot]"),
    fc.record({
      teams: fc.subarray(["@acme/data"]),
      pushed: rarely(false, fc.constant(true)),
      withdrawn: rarely(null, fc.constant("edited")),
      bound: rarely(
        bound(),
        fc.constantFrom(OUTDATED, bound({ head: EARLIER }), bound({ base_ref: null })),
      ),
    }),
  )
  .map(([login, rest]) => approval(login, rest));

const statements = rarely([], fc.subarray([statement("a"), statement("b", { text: "No" })]));

const cases = fc
  .record({
    diff: fc
      .subarray(["src/a.ts", "docs/a.md", "db/a.sql => docs/a.sql", "links.mjs", "README.md"])
      .map((paths) => diff(paths)),
    pull: fc.record({ from_outsider: rarely(false, fc.constant(true)) }),
    proposal: rarely(
      null,
      fc.constant(proposal({ edited: [NEW_BUILD], removed_endpoint_ids: ["links"] })),
    ),
    evidence: fc
      .tuple(rarely(allPassing, fc.constant([])), fc.array(evidence, { maxLength: 2 }))
      .map((lists) => lists.flat()),
    approvals: fc.array(approvals, { maxLength: 8 }),
    failing_on_base: fc.subarray(["build", "links"]),
    units: rarely(
      [],
      fc.subarray([
        linked({ scope: { must: ["src"] } }),
        linked({ number: 4, scope: { may: ["docs"] }, gaps: [gap("Objective")] }),
      ]),
    ),
    other_checks: rarely([], fc.subarray([otherCheck("x", "pending"), otherCheck("y", "pending")])),
    holds: statements,
    rejections: statements,
  })
  .map((parts) => facts(parts));

function rotated(given: GateFacts, by: number): GateFacts {
  const turn = <T>(list: T[]) =>
    [...list.slice(by % (list.length || 1)), ...list.slice(0, by % (list.length || 1))].reverse();
  const entries = Object.entries(given).map(([key, value]) => [
    key,
    Array.isArray(value) ? turn(value) : value,
  ]);
  return {
    ...Object.fromEntries(entries.reverse()),
    diff: { ...given.diff, files: turn(given.diff.files) },
  };
}

describe("decideGate, for any facts", () => {
  it("is tried on every verdict", () => {
    const verdicts = fc
      .sample(fc.tuple(cases, policies), RUNS)
      .map(([given, rules]) => decideGate(given, rules).verdict);
    for (const verdict of Object.keys(RANK)) {
      expect(verdicts.filter((each) => each === verdict).length).toBeGreaterThan(30);
    }
  });

  it("gives the same bytes in any order, and so does the comment", () => {
    fc.assert(
      fc.property(cases, policies, fc.nat(9), (given, rules, by) => {
        const other = rotated(given, by);
        const turned = { ...rules, endpoints: rules.endpoints.toReversed() };
        const [decision, again] = [decideGate(given, rules), decideGate(other, turned)];
        expect(JSON.stringify(again)).toBe(JSON.stringify(decision));
        expect(evidenceComment(other, turned, again, [])).toBe(
          evidenceComment(given, rules, decision, []),
        );
      }),
      RUNS,
    );
  });

  it("never improves for losing an approval", () => {
    fc.assert(
      fc.property(cases, policies, fc.nat(7), (given, rules, index) => {
        const less = { ...given, approvals: given.approvals.toSpliced(index, 1) };
        expect(RANK[decideGate(less, rules).verdict]).toBeLessThanOrEqual(
          RANK[decideGate(given, rules).verdict],
        );
      }),
      RUNS,
    );
  });

  // Without a FAIL the verdict does go from REJECT to DEGRADE: the run is simply awaited again.
  it("never passes without an endpoint's evidence, nor improves for losing a pass", () => {
    fc.assert(
      fc.property(cases, policies, fc.constantFrom("build", "links"), (given, rules, id) => {
        const before = decideGate(given, rules);
        const after = decideGate(
          { ...given, evidence: given.evidence.filter(({ endpoint_id }) => endpoint_id !== id) },
          rules,
        );
        const rows = before.endpoints.filter(({ endpoint_id }) => endpoint_id === id);
        if (rows.length > 0) {
          expect(after.verdict).not.toBe("ACCEPT");
        }
        if (rows.every(({ state }) => state === "passed")) {
          expect(RANK[after.verdict]).toBeLessThanOrEqual(RANK[before.verdict]);
        }
      }),
      RUNS,
    );
  });

  it("never accepts an unknown", () => {
    const unknowns = fc.constantFrom<(given: GateFacts) => Partial<GateFacts>>(
      ({ diff }) => ({ diff: { ...diff, unlisted: "too many" } }),
      ({ diff }) => ({ diff: { ...diff, merge_base: null } }),
      ({ diff }) => ({ diff: { ...diff, unread_paths: ["src/a.ts"] } }),
      () => ({ unknown_units: [9] }),
      () => ({ stacked_on: [{ number: 6, verdict: null }] }),
      ({ approvals }) => ({
        diff: diff([CONFIG]),
        approvals: approvals.map((each) => ({
          ...each,
          bound: bound({ sameness: { kind: "unknown" } }),
        })),
      }),
    );
    fc.assert(
      fc.property(cases, policies, unknowns, (given, rules, blur) => {
        const { verdict, actions } = decideGate({ ...given, ...blur(given) }, rules);
        expect(verdict).not.toBe("ACCEPT");
        expect(actions.map(({ type }) => type)).not.toContain("merge");
      }),
      RUNS,
    );
  });

  it("gives a reason for every refusal, and a next step for every reason", () => {
    fc.assert(
      fc.property(cases, policies, (given, rules) => {
        const { verdict, reasons } = decideGate(given, rules);
        expect(reasons.length === 0).toBe(verdict === "ACCEPT");
        for (const { subject, message, next_step } of reasons) {
          expect(subject).not.toBe("");
          expect(message).toMatch(/^\S.*[.?]$/);
          expect(next_step).toMatch(/^[A-Z].*[.?]$/);
        }
      }),
      RUNS,
    );
  });
});
