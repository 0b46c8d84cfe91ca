import { describe, expect, it } from "vitest";
import { decideGate } from "../../../src/rules/gate/decide.js";
import { defaultPolicy } from "../../../src/rules/gate/default-policy.js";
import { requiredEvidence } from "../../../src/rules/gate/evidence/required.js";
import { type Case, codesOf, decide } from "../../support/gate-cases.js";
import {
  approval,
  BUILD,
  bound,
  CONFIG,
  criterion,
  daysLater,
  diff,
  EARLIER,
  facts,
  failed,
  linked,
  OUTDATED,
  otherCheck,
  passed,
  policy,
  proposal,
  result,
  statement,
  target,
  unreported,
  weak,
} from "../../support/gate-facts.js";

const API = target("api", { paths: ["api"] });
const SITE = target("site", { paths: ["docs"], pin: ["scripts/links.mjs"] });
const UNIT_TESTS = target("unit", {
  paths: ["api"],
  artifacts_expected: [{ path: "junit.xml", format: "junit" }],
});
const MENDED = target("build", { check_method: "npm run build:site" });
const LENIENT = target("build", { check_method: "make", allow_warn: true });
const ADOPTED = target("ci", { check_method: { github_check: "test" } });
const LIVE = target("live", {
  check_method: { http: "https://example.com" },
  on_pull_request: true,
});
const HEALTH = target("health", { type: "service_health" });
const MANUAL = target("manual", { check_method: { manual: "Read it" }, on_pull_request: true });
const only = (endpoint, gate = {}) => policy({ endpoints: [endpoint], gate });
const mending = { diff: diff([CONFIG]), proposal: proposal({ edited: [MENDED] }) };
const proposed = { variant: "proposed" } as const;

describe("requiredEvidence", () => {
  const rules = policy({
    endpoints: [
      SITE,
      API,
      UNIT_TESTS,
      target("nightly", { on_pull_request: false }),
      target("keyed", { needs_keys: true }),
      target("idea", { check_method: null }),
    ],
  });
  const all = ["api", "site", "unit"];
  it.each<[string, Case[1], string[]]>([
    ["a claimed path", { diff: diff(["docs/a.md"]) }, ["site"]],
    ["unclaimed Markdown", { diff: diff(["README.md"]) }, []],
    ["an unclaimed lockfile", { diff: diff(["package-lock.json"]) }, all],
    ["a rename", { diff: diff(["api/a.ts => docs/a.ts"]) }, all],
    ["no shared history", { diff: diff([], { merge_base: null }) }, all],
    ["claimed code", { diff: diff(["api/a.ts"]) }, ["api", "unit"]],
    [
      "one of two acceptance items",
      {
        diff: diff([]),
        units: [linked({ acceptance: [criterion("x"), criterion("y", { endpoint_id: "api" })] })],
      },
      ["api"],
    ],
    ["no change", { diff: diff([]) }, []],
    ["a partial list", { diff: diff([], { unlisted: "too many" }) }, all],
    [
      "a pinned file",
      { diff: diff(["scripts/links.mjs"]) },
      ["api", "site", "site (proposed)", "unit"],
    ],
    [
      "an added endpoint",
      { diff: diff([CONFIG]), proposal: proposal({ edited: [BUILD] }) },
      ["api", "build (proposed)", "site", "unit"],
    ],
    [
      "an added endpoint that needs keys",
      {
        diff: diff([CONFIG]),
        proposal: proposal({ edited: [target("new", { needs_keys: true })] }),
      },
      all,
    ],
    [
      "the first configuration",
      { diff: diff([CONFIG]), first_configuration: true, proposal: proposal({ edited: [BUILD] }) },
      [],
    ],
    [
      "an endpoint in the acceptance",
      { diff: diff([]), units: [linked({ acceptance: [criterion("x", { endpoint_id: "api" })] })] },
      ["api"],
    ],
    [
      "a test in the acceptance",
      { diff: diff([]), units: [linked({ acceptance: [criterion("x", { test: "t" })] })] },
      ["unit"],
    ],
    [
      "a unit that stays open",
      {
        diff: diff([]),
        units: [linked({ acceptance: [criterion("x", { test: "t" })] }, { closes: false })],
      },
      [],
    ],
  ])("for %s", (_, parts, expected) => {
    const names = requiredEvidence(facts(parts), rules).map(
      ({ variant, target }) =>
        target.endpoint.endpoint_id + (variant === "base" ? "" : " (proposed)"),
    );
    expect(names).toEqual(expected);
  });
});

describe("the reasons that evidence gives", () => {
  it.each<Case>([
    ["a pass", {}, []],
    [
      "a newer failure",
      { evidence: [passed(), failed(BUILD, { sequence: 2 })] },
      ["endpoint_failed"],
    ],
    ["a newer pass", { evidence: [failed(), passed(BUILD, { sequence: 2 })] }, []],
    [
      "a newer run under way",
      { evidence: [passed(), unreported("running", BUILD, { sequence: 2 })] },
      ["evidence_pending"],
    ],
    ["a pass of another definition", { evidence: [passed(MENDED)] }, ["evidence_pending"]],
    ["a pass of another variant", { evidence: [passed(BUILD, proposed)] }, ["evidence_pending"]],
    [
      "a report with no result",
      { evidence: [passed(BUILD, { result: null })] },
      ["evidence_invalid"],
    ],
    [
      "a pass elsewhere and a failure here",
      { evidence: [failed(), passed(BUILD, { commit: EARLIER, sequence: 2 })] },
      ["endpoint_failed"],
    ],
    [
      "weak evidence with allow_warn",
      { evidence: [weak()], policy: only(target("build", { allow_warn: true })) },
      [],
    ],
    [
      "a failure with allow_warn",
      { evidence: [failed()], policy: only(target("build", { allow_warn: true })) },
      ["endpoint_failed"],
    ],
    [
      "old weak evidence with allow_warn",
      {
        now: daysLater(8),
        evidence: [weak()],
        policy: only(target("build", { allow_warn: true })),
      },
      ["evidence_stale"],
    ],
    [
      "a missing runbook",
      { evidence: [passed(BUILD, { result: result(BUILD, "runbook_missing") })] },
      [],
    ],
    ["a pass exactly at the limit", { now: daysLater(7) }, []],
    ["a pass just past the limit", { now: daysLater(7.0001) }, ["evidence_stale"]],
    ["an old failure", { now: daysLater(30), evidence: [failed()] }, ["endpoint_failed"]],
    [
      "a failure that the base has",
      { evidence: [failed()], failing_on_base: ["build"] },
      ["endpoint_failed"],
    ],
    [
      "that with allow_preexisting",
      {
        evidence: [failed()],
        failing_on_base: ["build"],
        policy: only(BUILD, { allow_preexisting: true }),
      },
      [],
    ],
    [
      "a new failure with allow_preexisting",
      { evidence: [failed()], policy: only(BUILD, { allow_preexisting: true }) },
      ["endpoint_failed"],
    ],
    [
      "weak evidence with allow_preexisting",
      {
        evidence: [weak()],
        failing_on_base: ["build"],
        policy: only(BUILD, { allow_preexisting: true }),
      },
      ["evidence_weak"],
    ],
    [
      "a lost run with allow_preexisting",
      {
        evidence: [unreported("missing")],
        failing_on_base: ["build"],
        policy: only(BUILD, { allow_preexisting: true }),
      },
      ["evidence_missing"],
    ],
    [
      "a new version that fails, with allow_preexisting",
      {
        ...mending,
        evidence: [failed(), failed(MENDED, proposed)],
        failing_on_base: ["build"],
        policy: only(BUILD, { allow_preexisting: true }),
      },
      ["endpoint_failed", "definition_changed"],
    ],
    [
      "an invalid run that holds a pass",
      { evidence: [passed(BUILD, { state: "invalid" })] },
      ["evidence_invalid"],
    ],
    [
      "weak evidence on a branch far behind",
      { evidence: [weak()], outdated_endpoint_ids: ["build"] },
      ["branch_behind"],
    ],
    [
      "a new version that fails on a branch far behind",
      {
        ...mending,
        evidence: [passed(), failed(MENDED, proposed)],
        outdated_endpoint_ids: ["build"],
      },
      ["endpoint_failed", "definition_changed"],
    ],
    [
      "a mended check that was weak",
      { ...mending, evidence: [weak(), passed(MENDED, proposed)] },
      [],
    ],
    [
      "a new version that is weak, with allow_warn",
      {
        diff: diff([CONFIG]),
        proposal: proposal({ edited: [LENIENT] }),
        evidence: [passed(), weak(LENIENT, proposed)],
      },
      [],
    ],
    [
      "a manual step that the change drops",
      { policy: only(MANUAL), proposal: proposal({ removed_endpoint_ids: ["manual"] }) },
      [],
    ],
    [
      "an adopted check that the change drops, still running",
      {
        policy: only(ADOPTED),
        other_checks: [otherCheck("test", "pending")],
        proposal: proposal({ removed_endpoint_ids: ["ci"] }),
      },
      ["evidence_pending"],
    ],
    [
      "the first configuration, not approved",
      { ...mending, first_configuration: true, policy: defaultPolicy(), approvals: [] },
      ["approval_missing"],
    ],
    [
      "a manual endpoint, attested too long ago",
      { now: daysLater(8), policy: only(MANUAL), evidence: [passed(MANUAL)] },
      ["evidence_missing"],
    ],
    ["a pass on a branch far behind", { outdated_endpoint_ids: ["build"] }, []],
    [
      "a mended check, approved",
      { ...mending, evidence: [failed(), passed(MENDED, proposed)] },
      [],
    ],
    [
      "a mended check, not approved",
      { ...mending, evidence: [failed(), passed(MENDED, proposed)], approvals: [] },
      ["approval_missing", "definition_changed"],
    ],
    [
      "a new version that fails",
      { ...mending, evidence: [passed(), failed(MENDED, proposed)] },
      ["endpoint_failed", "definition_changed"],
    ],
    ["a new version still to run", mending, ["evidence_pending", "definition_changed"]],
    [
      "an old version whose run was lost",
      { ...mending, evidence: [unreported("missing"), passed(MENDED, proposed)] },
      ["evidence_missing"],
    ],
    [
      "an old version with invalid evidence",
      { ...mending, evidence: [unreported("invalid"), passed(MENDED, proposed)] },
      ["evidence_invalid"],
    ],
    ["a manual endpoint", { policy: only(MANUAL) }, ["evidence_missing"]],
    ["a manual endpoint, attested", { policy: only(MANUAL), evidence: [passed(MANUAL)] }, []],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });

  it.each([
    ["success", []],
    ["pending", ["evidence_pending"]],
    ["failure", ["endpoint_failed"]],
    ["error", ["endpoint_failed"]],
    ["startup_failure", ["endpoint_failed"]],
    ["timed_out", ["endpoint_failed"]],
    ["skipped", ["evidence_missing"]],
    ["neutral", ["evidence_missing"]],
    ["cancelled", ["evidence_missing"]],
    ["something_new", ["evidence_missing"]],
  ])("an adopted check that is %s", (state, codes) => {
    const decision = decide({ policy: only(ADOPTED), other_checks: [otherCheck("test", state)] });
    expect(codesOf(decision)).toEqual(codes);
    expect(decision.actions).toEqual([]);
  });

  it.each<Case>([
    [
      "from another App",
      { other_checks: [otherCheck("test", "success", { app: "other" })] },
      ["evidence_missing"],
    ],
    [
      "as a commit status",
      { other_checks: [otherCheck("test", "success", { app: null })] },
      ["evidence_missing"],
    ],
    [
      "that is too old",
      { now: daysLater(8), other_checks: [otherCheck("test", "success")] },
      ["evidence_stale"],
    ],
    [
      "with a failing namesake",
      { other_checks: [otherCheck("test", "success"), otherCheck("test", "failure")] },
      ["endpoint_failed"],
    ],
    ["under another name", { other_checks: [otherCheck("lint", "success")] }, ["evidence_missing"]],
    [
      "exactly at the limit",
      { now: daysLater(7), other_checks: [otherCheck("test", "success")] },
      [],
    ],
    [
      "that failed long ago",
      { now: daysLater(8), other_checks: [otherCheck("test", "failure")] },
      ["endpoint_failed"],
    ],
  ])("an adopted check %s", (_, parts, codes) => {
    expect(codesOf(decide({ policy: only(ADOPTED), ...parts }))).toEqual(codes);
  });

  it.each([
    ["success", "pending", "running"],
    ["pending", "skipped", "missing"],
    ["cancelled", "timed_out", "failed"],
  ])("of two adopted namesakes, %s and %s, the worse decides", (better, worse, state) => {
    const other_checks = [better, worse].map((each) =>
      otherCheck("test", each, { completed_at: null }),
    );
    expect(decide({ policy: only(ADOPTED), other_checks }).endpoints).toMatchObject([{ state }]);
  });

  it("tells the worst of a result first, and three things at most", () => {
    const codes = [
      "runbook_missing",
      "prerequisite_missing",
      "runbook_missing",
      "artifact_empty",
    ] as const;
    const reasons = codes.map((code) => ({ code, message: "See a.md." }));
    const evidence = [weak(BUILD, { result: result(BUILD, "artifact_empty", { reasons }) })];
    expect(decide({ evidence }).endpoints[0]?.why).toBe(
      "See a.md (`artifact_empty`). See a.md (`runbook_missing`). See a.md (`prerequisite_missing`).",
    );
  });

  it("asks a first configuration for one approval, and for no evidence", () => {
    const first = facts({ ...mending, first_configuration: true, evidence: [] });
    expect(decideGate(first, defaultPolicy())).toMatchObject({
      verdict: "ACCEPT",
      lane: "escalate",
      approvals_needed: 1,
    });
  });

  it("is running while any endpoint is", () => {
    expect(decide({ policy: policy({ endpoints: [BUILD, HEALTH] }) }).running).toBe(true);
  });

  it("records why a failure is let through", () => {
    const decision = decide({
      evidence: [failed()],
      failing_on_base: ["build"],
      policy: only(BUILD, { allow_preexisting: true }),
    });
    expect(decision.endpoints).toMatchObject([{ state: "failed", excused: "preexisting" }]);
  });

  it("says when the base fails too", () => {
    const { reasons } = decide({ evidence: [failed()], failing_on_base: ["build"] });
    expect(reasons[0]?.message).toContain("already failing on `main`");
  });

  it("passes on the fix that the facts know", () => {
    const { reasons } = decide({
      evidence: [unreported("missing", BUILD, { fix: "Add the workflow" })],
    });
    expect(reasons[0]?.next_step).toBe("Add the workflow.");
  });

  it("wakes just after the first evidence goes stale", () => {
    const hourly = target("hourly", { freshness_policy: "36 hours" });
    const decision = decide({
      policy: policy({ endpoints: [BUILD, hourly] }),
      evidence: [passed(), passed(hourly)],
    });
    expect(decision.wake_at).toBe("2026-01-02T12:00:01.000Z");
  });
});

describe("dispatching", () => {
  const elsewhere = { commit: EARLIER };
  const fork = { pull: { from_outsider: true }, evidence: [], approvals: [] };
  it.each<[string, Case[1], boolean]>([
    ["no evidence", { evidence: [] }, true],
    ["a run under way", { evidence: [unreported("running")] }, false],
    [
      "a lost run",
      { evidence: [unreported("missing")], pull: { activity_at: daysLater(1) } },
      false,
    ],
    ["an amended message", { evidence: [passed(BUILD, elsewhere)] }, false],
    ["a failure elsewhere", { evidence: [failed(BUILD, elsewhere)] }, true],
    ["a run elsewhere", { evidence: [unreported("running", BUILD, elsewhere)] }, true],
    [
      "a pass elsewhere that later failed",
      { evidence: [passed(BUILD, elsewhere), failed(BUILD, { ...elsewhere, sequence: 2 })] },
      true,
    ],
    ["an http pass elsewhere", { policy: only(LIVE), evidence: [passed(LIVE, elsewhere)] }, true],
    [
      "a health check elsewhere",
      { policy: only(HEALTH), evidence: [passed(HEALTH, elsewhere)] },
      true,
    ],
    ["stale, and nobody came", { now: daysLater(9), pull: { activity_at: daysLater(6) } }, false],
    ["stale, and somebody came", { now: daysLater(9), pull: { activity_at: daysLater(8) } }, true],
    [
      "a reused pass gone stale",
      { now: daysLater(9), evidence: [passed(BUILD, elsewhere)] },
      false,
    ],
    [
      "a pass elsewhere, then a lost run",
      {
        evidence: [
          passed(BUILD, elsewhere),
          unreported("missing", BUILD, { ...elsewhere, sequence: 2 }),
        ],
      },
      false,
    ],
    [
      "stale, and somebody came just in time",
      { now: daysLater(9), pull: { activity_at: daysLater(7) } },
      false,
    ],
    [
      "a fork too large to compare, after /run on this head",
      {
        ...fork,
        run_permits: [statement("reviewer", { bound: bound({ sameness: { kind: "unknown" } }) })],
      },
      true,
    ],
    ["a fork", fork, false],
    ["a fork after /run", { ...fork, run_permits: [statement("reviewer")] }, true],
    ["a fork after /approve", { ...fork, approvals: [approval()] }, true],
    [
      "a fork rebased after /run",
      { ...fork, run_permits: [statement("reviewer", { bound: bound({ head: EARLIER }) })] },
      true,
    ],
    [
      "a fork changed after /run",
      { ...fork, run_permits: [statement("reviewer", { bound: OUTDATED })] },
      false,
    ],
    [
      "a fork approved by a reader",
      { ...fork, approvals: [approval("outsider", { role: "read" })] },
      false,
    ],
    ["a fork approved by a bot", { ...fork, approvals: [approval("coder[bot]")] }, false],
    [
      "a fork approved through an App",
      { ...fork, approvals: [approval("reviewer", { via_app: true })] },
      false,
    ],
    [
      "a fork whose approval is withdrawn",
      { ...fork, approvals: [approval("reviewer", { withdrawn: "cancelled" })] },
      false,
    ],
  ])("%s", (_, parts, dispatched) => {
    expect(decide(parts).actions.map(({ type }) => type)).toEqual(dispatched ? ["dispatch"] : []);
  });

  it("runs the two versions apart", () => {
    expect(decide({ ...mending, evidence: [] }).actions).toEqual([
      { type: "dispatch", variant: "base", endpoint_ids: ["build"] },
      { type: "dispatch", variant: "proposed", endpoint_ids: ["build"] },
    ]);
  });

  it("names the commit whose evidence it reuses", () => {
    const decision = decide({ evidence: [passed(BUILD, elsewhere)] });
    expect(decision).toMatchObject({ verdict: "ACCEPT", endpoints: [{ reused_from: EARLIER }] });
  });
});
