import { describe, expect, it } from "vitest";
import type { Observation } from "../../../src/model/observation.js";
import { holdsMerge } from "../../../src/model/status.js";
import { annotationsOf, passedTests } from "../../../src/rules/status/reports.js";
import { endpointResult } from "../../../src/rules/status/result.js";
import { standingStatus } from "../../../src/rules/status/standing.js";
import { artifact, endpointOf, observed } from "../../support/observations.js";

const codesOf = ({ reasons }: { reasons: { code: string }[] }) => reasons.map(({ code }) => code);

describe("endpointResult", () => {
  const up = { check_method: { http: "https://example.com" } };
  const ready = { check_method: { http: "https://example.com", contains: "ready" } };
  const out = { artifacts_expected: ["out"] };
  const printed = (passed: number, failed = 0) => ({
    printed_tests: { passed, failed, skipped: 3 },
  });

  it.each<[object, Partial<Observation>, string, string[]]>([
    [{}, {}, "PASS", []],
    [out, { artifacts: [artifact()] }, "PASS", []],
    [{}, { exit_code: 2 }, "FAIL", ["check_failed"]],
    [{ min_tests: 2 }, printed(2), "PASS", []],
    [{ min_tests: 2 }, printed(1), "FAIL", ["content_invalid"]],
    [{ min_tests: 2 }, printed(2, 1), "FAIL", ["content_invalid"]],
    [{ min_tests: 1 }, {}, "FAIL", ["content_invalid"]],
    [{ min_tests: 1 }, { exit_code: 2 }, "FAIL", ["check_failed"]],
    [
      { min_tests: 1, warn_exit_codes: [2] },
      { exit_code: 2, ...printed(0) },
      "FAIL",
      ["content_invalid", "check_warned"],
    ],
    [{}, { exit_code: null }, "FAIL", ["check_failed"]],
    [{}, { exit_code: 127 }, "FAIL", ["not_runnable"]],
    [{}, { signal: "SIGKILL" }, "FAIL", ["check_failed"]],
    [{}, { ending: "interrupted" }, "FAIL", ["check_failed"]],
    [{}, { missing_prerequisites: ["data"] }, "WARN", ["prerequisite_missing"]],
    [up, { http: { status: 200, texts_found: [] } }, "PASS", []],
    [up, { http: { status: 503, texts_found: [] } }, "FAIL", ["check_failed"]],
    [ready, { http: { status: 200, texts_found: ["ready"] } }, "PASS", []],
    [ready, { http: { status: 200, texts_found: [] } }, "FAIL", ["check_failed"]],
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

  it.each<[object, Partial<Observation>, string]>([
    [{}, { exit_code: 3 }, "exit code 3"],
    [{ min_tests: 1 }, printed(0), "no test ran (3 skipped)"],
    [{ min_tests: 1 }, { printed_tests: null }, "JUnit report"],
    [{}, { exit_code: 126 }, "not executable"],
    [{}, { exit_code: 127 }, "not found"],
    [{}, { exit_code: null, signal: "SIGKILL" }, "SIGKILL"],
    [{}, { exit_code: null }, "an unknown cause"],
    [{}, { ending: "not_started", problem: "The setup failed." }, "The setup failed."],
    [{}, { missing_runbooks: ["a.md"] }, "a.md"],
    [{}, { missing_prerequisites: ["data"] }, "data"],
    [{ warn_exit_codes: [2] }, { exit_code: 2 }, "code 2"],
    [{ timebox_minutes: 1.5 }, { ending: "timed_out" }, "1.5 minutes"],
    [{ check_method: { manual: "Look" } }, {}, "/evidence"],
    [{ check_method: { github_check: "CI" } }, {}, '"CI"'],
    [up, { problem: "The connection was refused." }, "refused"],
    [up, { http: { status: 503, texts_found: [] } }, "503, not 200"],
    [ready, { http: { status: 200, texts_found: [] } }, '"ready"'],
  ])("%j, observed as %j, names the cause", (definition, observation, cause) => {
    const { reasons } = endpointResult(endpointOf(definition), observed(observation));

    expect(reasons[0]?.message).toContain(cause);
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

  it("are absent from the result where nothing was measured", () => {
    expect(endpointResult(endpointOf({}), observed())).toMatchObject({
      tests: null,
      findings: null,
      coverage: null,
    });
  });

  it("keep 20 artifacts and 50 annotations at most", () => {
    const listed = [{ ...finding, level: "warning" as const }];
    const linted = artifact({ findings: { errors: 0, warnings: 1, listed } });
    const many = observed({ artifacts: Array.from({ length: 60 }, () => linted) });

    expect(endpointResult(endpointOf({}), many).artifacts).toEqual(
      Array(20).fill(linted.entries[0]),
    );
    expect(annotationsOf(many)).toHaveLength(50);
  });

  it("never lose a failure among the warnings", () => {
    const levels = [...Array(60).fill("warning"), "failure", "warning"];
    const listed = levels.map((level, index) => ({ ...finding, level, line: index + 1 }));
    const linted = artifact({ findings: { errors: 1, warnings: 61, listed } });

    expect(
      annotationsOf(observed({ artifacts: [linted] }))
        .slice(0, 3)
        .map(({ line }) => line),
    ).toEqual([61, 1, 2]);
  });

  it("name a nested test that has no suite", () => {
    const passed_names = [{ suite: "", names: ["math > sum > adds"] }];
    const tests = { passed: 1, failed: 0, skipped: 0, passed_names, failures: [] };

    expect(passedTests(observed({ artifacts: [artifact({ tests })] }))).toEqual([
      "math > sum > adds",
      "adds",
    ]);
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
  const failed = endpointResult(endpointOf({}), observed({ exit_code: 1 }));
  const atLimit = "2026-01-08T00:00:00.000Z";

  it.each([
    [{}, passed, false, atLimit, "PASS", []],
    [{}, passed, false, "2026-01-08T00:00:00.001Z", "WARN", ["stale"]],
    [{}, failed, false, atLimit, "FAIL", ["check_failed"]],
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
