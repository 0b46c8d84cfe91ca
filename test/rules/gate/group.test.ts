import { describe, expect, it } from "vitest";
import type { GroupFacts } from "../../../src/model/gate/group-facts.js";
import { checkName, checkState, worstDecision } from "../../../src/rules/gate/check.js";
import { decideGroup } from "../../../src/rules/gate/group.js";
import { type Case, codesOf, decide } from "../../support/gate-cases.js";

import {
  CONFIG,
  daysLater,
  diff,
  facts,
  failed,
  HEAD,
  passed,
  policy,
  proposal,
  statement,
  target,
  unreported,
} from "../../support/gate-facts.js";

const MENDED = target("build", { check_method: "make" });
const LINKS = target("links");
const member = (parts: Case[1] = {}) => ({ members: [{ number: 7, decision: decide(parts) }] });

function group(rest: Partial<GroupFacts>) {
  const { now, diff, evidence } = facts();
  const known = {
    other_checks: [],
    failing_on_base: [],
    proposal: null,
    first_configuration: false,
  };
  return decideGroup(
    { now, diff, evidence, head: HEAD, base_ref: "main", ...known, ...member(), ...rest },
    policy(),
  );
}

describe("decideGroup", () => {
  const overrides = [statement("admin")];
  it.each<[string, Partial<GroupFacts>, string[]]>([
    ["a passing member", {}, []],
    ["no evidence of its own", { evidence: [] }, ["evidence_pending"]],
    ["a combination that fails", { evidence: [failed()] }, ["endpoint_failed"]],
    ["a withdrawn approval", member({ approvals: [] }), ["approval_missing"]],
    ["a hold", member({ holds: [statement("reviewer")] }), ["hold"]],
    ["a member whose own evidence went stale", member({ now: daysLater(8) }), []],
    [
      "a member that could not be judged",
      { members: [{ number: 7, decision: null }] },
      ["dependency_open"],
    ],
    [
      "a hold, with evidence still to come",
      { ...member({ holds: [statement("reviewer")] }), evidence: [] },
      ["hold"],
    ],
    [
      "a hold, and a combination that fails",
      { ...member({ holds: [statement("reviewer")] }), evidence: [failed()] },
      ["endpoint_failed", "hold"],
    ],
    [
      "an override of another state of that endpoint",
      { ...member({ evidence: [unreported("missing")], overrides }), evidence: [failed()] },
      ["endpoint_failed"],
    ],
    [
      "an override of another endpoint's failure",
      {
        ...member({ policy: policy({ endpoints: [LINKS] }), evidence: [failed(LINKS)], overrides }),
        evidence: [failed()],
      },
      ["endpoint_failed"],
    ],
    ["no member", { members: [] }, ["dependency_open"]],
    ["a partial list", { diff: diff([], { unlisted: "too many" }) }, ["diff_unknown"]],
    [
      "an overridden failure",
      { ...member({ evidence: [failed()], overrides }), evidence: [failed()] },
      [],
    ],
    [
      "a failure beside an overridden approval",
      { ...member({ approvals: [], overrides }), evidence: [failed()] },
      ["endpoint_failed"],
    ],
    [
      "a mended check",
      {
        diff: diff([CONFIG]),
        proposal: proposal({ edited: [MENDED] }),
        evidence: [failed(), passed(MENDED, { variant: "proposed" })],
      },
      [],
    ],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(group(parts))).toEqual(codes);
  });

  it.each([
    "endpoint_failed",
    "evidence_invalid",
    "evidence_missing",
    "evidence_weak",
    "evidence_pending",
    "branch_behind",
  ] as const)("leaves a member's %s to the group's own evidence", (code) => {
    const reasons = [{ code, subject: "build", message: "No.", next_step: "Wait." }];
    const decision = { ...decide({}), reasons };
    expect(group({ members: [{ number: 7, decision }] }).verdict).toBe("ACCEPT");
  });

  it("stays in progress while its run is under way, and asks for nothing more", () => {
    const decision = group({ evidence: [] });
    expect(checkState(decision).status).toBe("in_progress");
    expect(decision).toMatchObject({
      endpoints: [{ endpoint_id: "build", state: "running" }],
      overridden: [],
      missing_fields: [],
      approvals: [],
    });
    expect(decision.reasons[0]?.next_step).not.toContain("queue");
  });

  it.each<[Partial<GroupFacts>, RegExp, RegExp]>([
    [member({ approvals: [] }), /^In #7: This change needs/, /^In #7: Ask .* queue again\.$/],
    [{ members: [{ number: 7, decision: null }] }, /^#7/, /recheck` on #7.* queue again\.$/],
    [{ members: [] }, /No pull request/, /queue again\.$/],
    [{ evidence: [failed()] }, /`build` failed/, /^Mend .* push\. Then .* queue again\.$/],
  ])("says where the trouble is, and how to get back in, case %#", (parts, message, step) => {
    expect(group(parts).reasons).toMatchObject([
      { message: expect.stringMatching(message), next_step: expect.stringMatching(step) },
    ]);
  });

  it("dispatches a run for the group's commit", () => {
    expect(group({ evidence: [] }).actions).toEqual([
      { type: "dispatch", variant: "base", endpoint_ids: ["build"] },
    ]);
  });

  it("ends at once, with no run, when a member can't pass", () => {
    const decision = group({ ...member({ approvals: [] }), evidence: [] });
    expect(decision.actions).toEqual([]);
    expect(checkState(decision)).toEqual({ status: "completed", conclusion: "action_required" });
  });

  it("asks for the queue again where a pull request would say /run", () => {
    expect(group({ evidence: [unreported("missing")] }).reasons[0]?.next_step).toBe(
      "Add the pull request to the queue again.",
    );
  });
});

describe("the check run", () => {
  it.each([
    ["main", {}, "proofgate"],
    ["release/1", {}, "proofgate (release/1)"],
    ["main", { shadow: true }, "proofgate (shadow)"],
  ])("into %s under %j is named %s", (base, gate, name) => {
    expect(checkName(base, "main", policy({ gate }).gate)).toBe(name);
  });

  const BEST_FIRST = [
    [{ verdict: "ACCEPT", running: true }, "completed", "success"],
    [{ verdict: "DEGRADE", running: true }, "in_progress", null],
    [{ verdict: "DEGRADE", running: false }, "completed", "action_required"],
    [{ verdict: "REJECT", running: true }, "completed", "failure"],
  ] as const;

  it.each(BEST_FIRST)("for %j is %s, %s", (outcome, status, conclusion) => {
    expect(checkState(outcome)).toEqual({ status, conclusion });
  });

  it("keeps the first of two equal verdicts", () => {
    const [first] = BEST_FIRST[0];
    expect(worstDecision([first, { ...first }])).toBe(first);
  });

  it.each([1, 2, 3])("carries the worse of two verdicts (%i)", (index) => {
    const [better, worse] = [BEST_FIRST[index - 1][0], BEST_FIRST[index][0]];
    expect([worstDecision([better, worse]), worstDecision([worse, better])]).toEqual([
      worse,
      worse,
    ]);
  });
});
