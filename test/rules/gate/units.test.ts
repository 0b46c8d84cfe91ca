import { describe, expect, it } from "vitest";
import { type Case, codesOf, decide } from "../../support/gate-cases.js";
import {
  BUILD,
  criterion,
  diff,
  failed,
  gap,
  linked,
  packet,
  passed,
  policy,
  proposal,
  target,
  weak,
} from "../../support/gate-facts.js";

const scoped = (scope, rest = {}) => linked({ scope }, rest);
const touching = (paths, ...units) => ({ diff: diff(paths), units });
const merged = (parts) => ({ merged: { paths: [], endpoint_ids: [], tests: [], ...parts } });

describe("scope", () => {
  const locked = policy({ gate: { forbidden: ["infra/**", "**/*.pem"] } });
  it.each<Case>([
    [
      "a rename out of a locked path",
      { diff: diff(["infra/a.tf => docs/a.tf"]), policy: locked },
      ["scope_forbidden"],
    ],
    [
      "a rename into one",
      { diff: diff(["docs/a.tf => infra/a.tf"]), policy: locked },
      ["scope_forbidden"],
    ],
    ["a dot folder", { diff: diff(["src/.deploy/key.pem"]), policy: locked }, ["scope_forbidden"]],
    [
      "a forbidden path that the unit allows",
      { ...touching(["infra/a"], scoped({ may: ["infra"] })), policy: locked },
      ["scope_forbidden"],
    ],
    [
      "a unit's Forbidden",
      touching(["db/a"], scoped({ may: ["docs"], forbidden: ["db"] })),
      ["scope_forbidden"],
    ],
    ["a unit with no scope", touching(["a"], linked()), []],
    [
      "the union of two units",
      touching(
        ["a/x", "b/x"],
        scoped({ may: ["a"] }),
        linked({ number: 4, scope: { must: ["b"] } }),
      ),
      [],
    ],
    [
      "a unit with no scope beside one with",
      touching(["b/x"], scoped({ may: ["a"] }), linked({ number: 4 })),
      ["scope_violation"],
    ],
    [
      "a rename from outside",
      touching(["b/x => a/x"], scoped({ may: ["a"] })),
      ["scope_violation"],
    ],
    ["an excluded path", touching(["a/b/x"], scoped({ may: ["a", "!a/b"] })), ["scope_violation"]],
    [
      "a Must that May excludes",
      touching(["a/b/x"], scoped({ must: ["a/b"], may: ["a", "!a/b"] })),
      [],
    ],
    [
      "a May of exclusions alone",
      touching(["a/x", "a/b/x"], scoped({ must: ["a"], may: ["!a/b"] })),
      ["scope_violation"],
    ],
    ["a Must with an exclusion", touching(["a/x"], scoped({ must: ["a", "!a/b"] })), []],
    [
      "a Must touched only where it is excluded",
      touching(["a/b/x"], scoped({ must: ["a", "!a/b"], may: ["a/b"] })),
      ["scope_incomplete"],
    ],
    ["an untouched Must", touching(["a/x"], scoped({ must: ["a", "b"] })), ["scope_incomplete"]],
    [
      "a Must touched before",
      touching(["a/x"], scoped({ must: ["a", "b"] }, merged({ paths: ["b/x"] }))),
      [],
    ],
    [
      "a Must of a unit that stays open",
      touching(["a/x"], scoped({ must: ["a", "b"] }, { closes: false })),
      [],
    ],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });

  it("sums up a long run of one reason", () => {
    const paths = Array.from({ length: 3_000 }, (_, index) => `infra/${index}`);
    const { reasons } = decide({ diff: diff(paths), policy: locked });
    expect(reasons).toHaveLength(21);
    expect(reasons.at(-1)?.message).toBe("The same goes for 2980 more.");
  });
});

describe("what can't be seen", () => {
  const exempt = policy({ secrets: { allow: ["fixtures"] } });
  const secret = (path) => diff([path], { secrets: [{ path, line: 1, rule: "npm-token" }] });
  it.each<Case>([
    ["no shared history", { diff: diff([], { merge_base: null }) }, ["diff_unknown"]],
    ["an unread file", { diff: diff(["a"], { unread_paths: ["a"] }) }, ["diff_unknown"]],
    [
      "an unread exempt file",
      { diff: diff(["fixtures/a"], { unread_paths: ["fixtures/a"] }), policy: exempt },
      [],
    ],
    ["an exempt credential", { diff: secret("fixtures/a"), policy: exempt }, []],
    ["a credential elsewhere", { diff: secret("src/a"), policy: exempt }, ["secret_in_diff"]],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });
});

describe("acceptance", () => {
  const TESTS = target("unit", { artifacts_expected: [{ path: "junit.xml", format: "junit" }] });
  const BY_HAND = target("unit", {
    check_method: { manual: "Run them" },
    on_pull_request: true,
    artifacts_expected: [{ path: "junit.xml", format: "junit" }],
  });
  const item = (parts, rest = {}) => ({
    units: [linked({ acceptance: [criterion("It works", parts)] }, rest)],
  });
  const tested = (names) => ({
    policy: policy({ endpoints: [TESTS] }),
    evidence: [passed(TESTS, { passed_tests: names })],
  });
  const tolerant = {
    evidence: [failed()],
    failing_on_base: ["build"],
    policy: policy({ gate: { allow_preexisting: true } }),
  };
  it.each<Case>([
    ["a ticked item", item({ ticked: true }), []],
    ["an open item of a unit that stays open", item({}, { closes: false }), []],
    ["an endpoint that passed", item({ endpoint_id: "build" }), []],
    [
      "an endpoint that is running",
      { ...item({ endpoint_id: "build" }), evidence: [] },
      ["evidence_pending"],
    ],
    [
      "an endpoint whose failure is tolerated",
      { ...item({ endpoint_id: "build" }), ...tolerant },
      ["criteria_open"],
    ],
    ["an unknown endpoint, ticked", item({ endpoint_id: "gone", ticked: true }), ["criteria_open"]],
    [
      "an endpoint proven before",
      item({ endpoint_id: "gone" }, merged({ endpoint_ids: ["gone"] })),
      [],
    ],
    ["a test that passed", { ...item({ test: "adds" }), ...tested(["adds"]) }, []],
    [
      "a test that did not, ticked",
      { ...item({ test: "adds", ticked: true }), ...tested([]) },
      ["criteria_open"],
    ],
    [
      "a test that nothing reports, while a check runs",
      { ...item({ test: "adds" }), evidence: [] },
      ["criteria_open", "evidence_pending"],
    ],
    [
      "a test that is running",
      { ...item({ test: "adds" }), ...tested([]), evidence: [] },
      ["evidence_pending"],
    ],
    [
      "a test whose endpoint the change drops",
      {
        ...item({ test: "adds" }),
        policy: policy({ endpoints: [BY_HAND] }),
        proposal: proposal({ removed_endpoint_ids: ["unit"] }),
      },
      ["criteria_open"],
    ],
    [
      "an endpoint that failed",
      { ...item({ endpoint_id: "build" }), evidence: [failed()] },
      ["endpoint_failed", "criteria_open"],
    ],
    [
      "an endpoint that is weak",
      { ...item({ endpoint_id: "build" }), evidence: [weak()] },
      ["evidence_weak", "criteria_open"],
    ],
    ["a test that nothing reports", item({ test: "adds" }), ["criteria_open"]],
    ["a test proven before", item({ test: "adds" }, merged({ tests: ["adds"] })), []],
    ["a Unit line that names no unit", { unknown_units: [9] }, ["unit_missing"]],
    [
      "a required unit that is linked",
      { units: [linked()], policy: policy({ gate: { require_unit: true } }) },
      [],
    ],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });
});

describe("records", () => {
  const mode = (name, rest = {}, source = "label") => ({
    units: [linked({ mode: { name, source } }, rest)],
  });
  const passing = (endpoint) => ({
    policy: policy({ endpoints: [endpoint] }),
    evidence: [passed(endpoint)],
  });
  const LIVE = target("live", {
    check_method: { http: "https://example.com" },
    on_pull_request: true,
  });
  const unrun = {
    diff: diff(["README.md"]),
    policy: policy({ endpoints: [target("site", { paths: ["docs"] })] }),
  };
  const planned = policy({ gate: { lanes: { review: { rollback_plan: true } } } });
  it.each<Case>([
    ["a guessed mode", mode("CONTRACT", {}, "title"), []],
    ["mode:contract with no packet", mode("CONTRACT"), ["debug_packet_required"]],
    [
      "mode:contract with half a packet",
      { ...mode("CONTRACT"), packets: [packet(["Decision"])] },
      ["debug_packet_required"],
    ],
    [
      "mode:contract with a whole one",
      { ...mode("CONTRACT"), packets: [packet(["Decision"]), packet([])] },
      [],
    ],
    ["an open packet that is not closed", { packets: [packet(["Decision"])] }, []],
    [
      "closing the App's draft",
      { packets: [packet(["Decision"], { closes: true, drafted_by_app: true })] },
      [],
    ],
    ["mode:toolsmith with a run", mode("TOOLSMITH"), []],
    ["mode:service with a build", mode("SERVICE"), ["mode_evidence_missing"]],
    [
      "mode:service with a health check",
      { ...mode("SERVICE"), ...passing(target("up", { type: "service_health" })) },
      [],
    ],
    [
      "mode:pipeline with a gate",
      {
        ...mode("PIPELINE"),
        ...passing(target("etl", { artifacts_expected: [{ path: "a.csv", min_rows: 1 }] })),
      },
      [],
    ],
    [
      "mode:toolsmith with a failed run",
      { ...mode("TOOLSMITH"), evidence: [failed()] },
      ["endpoint_failed", "mode_evidence_missing"],
    ],
    [
      "mode:toolsmith with a manual step alone",
      {
        ...mode("TOOLSMITH"),
        ...passing(target("look", { check_method: { manual: "Look" }, on_pull_request: true })),
      },
      ["mode_evidence_missing"],
    ],
    ["mode:toolsmith with no run", { ...mode("TOOLSMITH"), ...unrun }, ["mode_evidence_missing"]],
    [
      "mode:toolsmith with a run merged before",
      { ...mode("TOOLSMITH", merged({ endpoint_ids: ["site"] })), ...unrun },
      [],
    ],
    [
      "mode:service with an http check beside a build",
      {
        ...mode("SERVICE"),
        policy: policy({ endpoints: [BUILD, LIVE] }),
        evidence: [passed(), passed(LIVE)],
      },
      [],
    ],
    [
      "mode:pipeline with a bare artifact",
      { ...mode("PIPELINE"), ...passing(target("etl", { artifacts_expected: ["a.csv"] })) },
      ["mode_evidence_missing"],
    ],
    [
      "mode:pipeline with columns",
      {
        ...mode("PIPELINE"),
        ...passing(target("etl", { artifacts_expected: [{ path: "a.csv", columns: ["id"] }] })),
      },
      [],
    ],
    ["closing a whole packet", { packets: [packet([], { closes: true })] }, []],
    ["mode:governance", mode("GOVERNANCE"), ["mode_evidence_missing"]],
    ["mode:governance, attested", mode("GOVERNANCE", { attestations: 1 }), []],
    ["mode:contact, left open", mode("CONTACT", { closes: false }), []],
    ["a rollback plan", { pull: { rollback_plan: "Revert it." }, policy: planned }, []],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });

  it("asks mode:contract for what its nearest packet lacks, and other units for nothing", () => {
    const packets = [packet(["Decision", "Symptom"]), packet(["Time spent"])];
    expect(decide({ ...mode("CONTRACT"), packets })).toMatchObject({
      missing_fields: ["Time spent"],
      reasons: [{ subject: "#3", next_step: "Edit #5 to fill in `Time spent`." }],
    });
    expect(decide({ packets }).missing_fields).toEqual([]);
  });

  it("lists the missing fields", () => {
    const parts = {
      units: [linked({ gaps: [gap("Objective")] })],
      packets: [packet(["Decision"], { closes: true })],
    };
    expect(decide({ ...parts, policy: planned }).missing_fields).toEqual([
      "Decision",
      "Objective",
      "Rollback plan",
    ]);
  });
});
