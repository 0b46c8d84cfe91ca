import { describe, expect, it } from "vitest";
import { endpointSchema } from "../../../src/model/config/endpoint.js";
import type { ArtifactObservation, Observation } from "../../../src/model/observation.js";
import { holdsMerge } from "../../../src/model/status.js";
import { annotationsOf, passedTests } from "../../../src/rules/status/reports.js";
import { endpointResult } from "../../../src/rules/status/result.js";
import { standingStatus } from "../../../src/rules/status/standing.js";

const DIGEST = "a".repeat(64);
const FINISHED = "2026-01-01T00:00:00.000Z";

function endpointOf(fields: object) {
  return endpointSchema.parse({ endpoint_id: "check", check_method: "make", ...fields });
}

function observed(fields: Partial<Observation> = {}): Observation {
  return {
    endpoint_id: "check",
    command: "make",
    ending: "finished",
    exit_code: 0,
    signal: null,
    http: null,
    problem: null,
    started_at: FINISHED,
    finished_at: FINISHED,
    duration_ms: 1,
    log: { path: "logs/check.log", bytes: 0, sha256: DIGEST, truncated: false },
    inputs: null,
    artifacts: [],
    missing_runbooks: [],
    missing_prerequisites: [],
    ...fields,
  };
}

function artifact(content: Partial<ArtifactObservation["content"]> = {}): ArtifactObservation {
  const tally = { files: 1, bytes: 9, blank: 0 };
  const unmeasured = { texts_found: null, table: null, schema_violations: null, tests: null };
  return {
    pattern: "out",
    entries: [{ path: "out", bytes: 9, sha256: DIGEST, files: null, rows: null }],
    matched: tally,
    written: tally,
    content: { unreadable: [], ...unmeasured, findings: null, coverage: null, ...content },
  };
}

const codesOf = ({ reasons }: { reasons: { code: string }[] }) => reasons.map(({ code }) => code);

describe("endpointResult", () => {
  const out = { artifacts_expected: ["out"] };

  it.each<[object, Partial<Observation>, string, string[]]>([
    [{}, {}, "PASS", []],
    [out, { artifacts: [artifact()] }, "PASS", []],
    [{}, { exit_code: 2 }, "FAIL", ["check_failed"]],
    [{}, { exit_code: null }, "FAIL", ["check_failed"]],
    [{}, { exit_code: 126 }, "FAIL", ["not_runnable"]],
    [{}, { ending: "timed_out" }, "FAIL", ["timeout"]],
    [out, { ending: "not_started" }, "FAIL", ["not_runnable"]],
    [{ check_method: null }, {}, "FAIL", ["not_runnable"]],
    [{ warn_exit_codes: [2] }, { exit_code: 2 }, "WARN", ["check_warned"]],
    [
      { ...out, warn_exit_codes: [2] },
      { exit_code: 2 },
      "FAIL",
      ["artifact_missing", "check_warned"],
    ],
    [out, { artifacts: [{ ...artifact(), pattern: "other" }] }, "FAIL", ["artifact_missing"]],
    [{ check_method: { http: "https://example.com" } }, {}, "FAIL", ["check_failed"]],
    [{ check_method: { manual: "Look" } }, {}, "WARN", ["no_evidence"]],
    [{ check_method: { github_check: "CI" } }, {}, "WARN", ["no_evidence"]],
    [{}, { exit_code: 1, missing_runbooks: ["a.md"] }, "FAIL", ["check_failed", "runbook_missing"]],
  ])("%j, observed as %j, is %s", (definition, observation, status, codes) => {
    const result = endpointResult(endpointOf(definition), observed(observation));

    expect([result.status, codesOf(result)]).toEqual([status, codes]);
  });

  it.each([
    { contains: "a" },
    { min_rows: 0 },
    { columns: ["a"] },
    { unique: ["a"] },
    { json_schema: {} },
    { format: "junit" },
    { format: "sarif" },
    { format: "lcov" },
    { format: "cobertura" },
  ])("fails %j when the observation lacks its measurement", (gate) => {
    const endpoint = endpointOf({ artifacts_expected: [{ path: "out", ...gate }] });

    expect(codesOf(endpointResult(endpoint, observed({ artifacts: [artifact()] })))).toEqual([
      "content_invalid",
    ]);
  });
});

describe("reports", () => {
  const finding = { title: "t", message: "m", path: "a.ts", line: null };
  const observation = observed({
    artifacts: [
      artifact({
        findings: { errors: 0, warnings: 1, listed: [{ ...finding, level: "warning", line: 4 }] },
      }),
      artifact({ coverage: { lines: 3, covered: 2 } }),
      artifact({
        tests: {
          passed: 1,
          failed: 2,
          skipped: 0,
          passed_names: [{ suite: "math", names: ["sum > adds"] }],
          failures: [
            { ...finding, level: "failure" },
            { ...finding, level: "failure", path: null },
          ],
        },
      }),
    ],
  });

  it("are summed up in the result", () => {
    expect(endpointResult(endpointOf({}), observation)).toMatchObject({
      tests: { passed: 1, failed: 2, skipped: 0 },
      findings: { errors: 0, warnings: 1 },
      coverage: 66.66,
    });
  });

  it("name a passed test with and without its suite", () => {
    expect(passedTests(observation)).toEqual(["sum > adds", "adds", "math.sum > adds"]);
  });

  it("annotate what has a place, failures first", () => {
    expect(annotationsOf(observation)).toEqual([
      { ...finding, level: "failure", line: 1 },
      { ...finding, level: "warning", line: 4 },
    ]);
  });
});

describe("standingStatus", () => {
  const passed = endpointResult(endpointOf({}), observed());
  const atLimit = "2026-01-08T00:00:00.000Z";

  it.each([
    [{}, passed, false, atLimit, "PASS", []],
    [{}, passed, false, "2026-01-08T00:00:00.001Z", "WARN", ["stale"]],
    [{}, passed, true, atLimit, "FAIL", ["runbook_drift"]],
    [{}, null, false, atLimit, "WARN", ["no_evidence"]],
    [{ severity: "critical" }, null, false, atLimit, "FAIL", ["critical_unproven", "no_evidence"]],
    [{ severity: "critical", freshness_policy: "1d" }, passed, false, atLimit, "WARN", ["stale"]],
    [{ check_method: null }, null, false, atLimit, "FAIL", ["not_runnable", "no_evidence"]],
  ])("case %#", (definition, result, drifted, now, status, codes) => {
    const standing = standingStatus({ endpoint: endpointOf(definition), result, drifted, now });

    expect([standing.status, codesOf(standing)]).toEqual([status, codes]);
  });
});

it.each([
  ["check_failed", true, true],
  ["artifact_empty", true, false],
  ["stale", true, true],
  ["runbook_missing", false, false],
] as const)("%s holds a merge: %s, and with allow_warn: %s", (code, plain, allowed) => {
  expect([holdsMerge(code, false), holdsMerge(code, true)]).toEqual([plain, allowed]);
});
