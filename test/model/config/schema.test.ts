import { describe, expect, it } from "vitest";
import {
  activeEndpoints,
  checkKind,
  definitionDigest,
  freshnessMs,
  projectEndpointSchema,
} from "../../../src/model/config/lookup.js";
import { regexProblem } from "../../../src/model/config/regex.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { configOf, endpointOf, sample } from "./samples.js";

const HOUR = 3_600_000;

describe("defaults", () => {
  it("fills in the project and the endpoint", () => {
    expect(configOf(sample()).projects[0]).toMatchObject({
      title: "wiki",
      state: "active",
      owner_type: "mixed",
      repo_paths: ["**"],
      setup: null,
      cadence: { frequency_days: 7, grace_days: 0 },
    });
    expect(endpointOf(sample({ endpoint: "severity:" }))).toEqual({
      endpoint_id: "build",
      type: "content_quality",
      check_method: null,
      artifacts_expected: [],
      inputs: [],
      tags: [],
      warn_exit_codes: [],
      freshness_policy: "<= 7 days",
      severity: "medium",
      timebox_minutes: 15,
      paths: ["**"],
      pin: [],
      on_pull_request: true,
      needs_keys: false,
      allow_warn: false,
      runbook_refs: [],
    });
  });

  it("keeps the gate's other defaults when one is set", () => {
    expect(configOf("gate: { lanes: { escalate: { approvals: 2 } } }").gate).toEqual({
      lane: "review",
      lanes: {
        self: { approvals: 0, code_owners: false, rollback_plan: false },
        review: { approvals: 1, code_owners: false, rollback_plan: false },
        escalate: { approvals: 2, code_owners: true, rollback_plan: false },
      },
      rules: [],
      forbidden: [],
      require_unit: false,
      allow_self_approval: "auto",
      no_evidence_paths: ["*.md"],
      agent_authors: [],
      allow_preexisting: false,
      auto_packets: true,
      settle_seconds: 30,
      auto_merge: false,
      shadow: false,
    });
  });

  it.each([
    ["[site, https://example.com/x, ../other, ~/notes]", ["site"]],
    ["[]", []],
  ])("takes an endpoint's paths from repo_paths %s", (written, paths) => {
    expect(endpointOf(sample({ project: `repo_paths: ${written}` })).paths).toEqual(paths);
  });

  it.each([
    ["check_method: make", "command", true],
    ["check_method: { github_check: test }", "github_check", true],
    ["check_method: { http: 'https://example.com' }", "http", false],
    ["check_method: { manual: Look }", "manual", false],
    ["check_method: { manual: Look }\non_pull_request: true", "manual", true],
    ["needs_keys: true", "none", false],
  ])("%j is %s, and on_pull_request is %s", (lines, kind, gates) => {
    const endpoint = endpointOf(sample({ endpoint: lines }));

    expect([checkKind(endpoint), endpoint.on_pull_request]).toEqual([kind, gates]);
  });

  it("gives plain JSON that parses again to itself, as a value and as a file", () => {
    const config = configOf(
      sample({
        project: "cadence: 36 hours",
        endpoint:
          "check_method: { http: 'https://example.com' }\nartifacts_expected: [a/, { path: b, json_schema: { const: null } }]",
        top: "gate: { rules: [{ paths: a, approvers: admin }] }",
      }),
    );
    const [first] = activeEndpoints(config);

    expect(first.endpoint.artifacts_expected[1].json_schema).toEqual({ const: null });
    expect(configSchema.parse(JSON.parse(JSON.stringify(config)))).toStrictEqual(config);
    expect(configOf(JSON.stringify(config))).toStrictEqual(config);
    expect(projectEndpointSchema.parse(first)).toStrictEqual(first);
  });
});

describe("spellings", () => {
  it.each([
    ["<= 7 days", "<= 7 days", 168],
    ["≤ 7 days", "<= 7 days", 168],
    ["<=7D", "<= 7 days", 168],
    ["7", "<= 7 days", 168],
    ["0.5", "<= 12 hours", 12],
    ["36 hours", "<= 36 hours", 36],
    ["2 Weeks", "<= 14 days", 336],
    ["90 minutes", "<= 90 minutes", 1.5],
  ])("freshness %s", (written, canonical, hours) => {
    const endpoint = endpointOf(sample({ endpoint: `freshness_policy: ${written}` }));

    expect([endpoint.freshness_policy, freshnessMs(endpoint)]).toEqual([canonical, hours * HOUR]);
  });

  it.each([
    ["Weekly", 7],
    ["3 days", 3],
    ["14", 14],
    ["{ frequency_days: 2, preferred_block_type: focus }", 2],
  ])("cadence %s", (written, days) => {
    const [project] = configOf(sample({ project: `cadence: ${written}` })).projects;

    expect(project.cadence.frequency_days).toBe(days);
  });

  it("reads listed values in any letter case", () => {
    const config = configOf(
      sample({
        project: "default_mode: pipeline",
        endpoint: "severity: CRITICAL",
        top: "gate: { lane: Self, auto_merge: Squash, allow_self_approval: AUTO }",
      }),
    );

    expect(config).toMatchObject({
      projects: [
        { default_mode: "PIPELINE", vac_chains: [{ endpoints: [{ severity: "critical" }] }] },
      ],
      gate: { lane: "self", auto_merge: "squash", allow_self_approval: "auto" },
    });
  });
});

describe("lookup", () => {
  it.each([
    ["messy-active", 1],
    ["paused", 0],
    ["idea", 0],
  ])("a project that is %s has %i active endpoints", (state, count) => {
    expect(activeEndpoints(configOf(sample({ project: `state: ${state}` })))).toHaveLength(count);
  });

  it.each([
    [{ project: "setup: npm ci" }, true],
    [{ endpoint: "check_method: make" }, true],
    [{ endpoint: "artifacts_expected: a" }, true],
    [{ endpoint: "pin: a" }, true],
    [{ endpoint: "warn_exit_codes: 2" }, true],
    [{ endpoint: "timebox_minutes: 1" }, true],
    [{ endpoint: "tags: a\nseverity: low\nrunbook_refs: a" }, false],
  ])("%j changes the definition: %s", (change, differs) => {
    const [before, after] = [sample(), sample(change)].map((source) =>
      definitionDigest(activeEndpoints(configOf(source))[0]),
    );

    expect(before !== after).toBe(differs);
  });
});

describe("regexProblem", () => {
  it.each([
    "acme_(?:live|test)_[A-Za-z0-9]{32}",
    "\\bKEY-[0-9]+-[a-f]+\\b",
    "token\\s*[:=]\\s*['\"]?\\w{20,}",
    "(?:[0-9a-f]{2}:){15}[0-9a-f]{2}",
    "-----BEGIN [A-Z ]+ KEY-----",
    "password.*=.*",
    "(?<![a-z])sk_(?:test_)?\\w+",
  ])("accepts %s", (pattern) => {
    expect(regexProblem(pattern)).toBeNull();
  });

  it.each([
    ["(", "not a JavaScript regular expression"],
    ["(a+)+$", "repeats a group"],
    ["((a|a))*b", "repeats a group"],
    ["(\\w+\\s?){20}!", "repeats a group"],
    [".*a.*b", "too many ways"],
    ["(\\w+)(\\d+)!", "too many ways"],
    [`${"a?".repeat(30)}${"a".repeat(30)}`, "too many ways"],
    [`${"(a|a)".repeat(30)}b`, "too many ways"],
    [`${"(a|(a))".repeat(30)}b`, "too many ways"],
    ["(a)\\1", "backreference"],
    ["a*", "empty text"],
  ])("refuses %s", (pattern, words) => {
    expect(regexProblem(pattern)).toContain(words);
  });
});
