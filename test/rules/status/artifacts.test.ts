import { describe, expect, it } from "vitest";
import type { ArtifactObservation, ContentMeasure } from "../../../src/model/observation.js";
import { artifactReasons } from "../../../src/rules/status/artifacts.js";
import { artifact, endpointOf } from "../../support/observations.js";

function reasonsOf(gates: object, observed: ArtifactObservation) {
  const { artifacts_expected } = endpointOf({ artifacts_expected: [{ path: "out", ...gates }] });
  return artifacts_expected.flatMap((spec) => artifactReasons(spec, observed));
}

describe("an artifact's files", () => {
  const tally = (files: number, blank = 0) => ({ files, bytes: 9, blank });
  const existing = { allow_existing: true };

  it.each<[string, object, Partial<ArtifactObservation>, string[]]>([
    ["none", {}, { entries: [] }, ["artifact_missing"]],
    ["none of an optional one", { optional: true }, { entries: [] }, ["optional_artifact_missing"]],
    ["an empty folder", {}, { matched: tally(0), written: tally(0) }, ["artifact_empty"]],
    ["only blank ones", existing, { matched: tally(1, 1) }, ["artifact_empty"]],
    ["a blank one beside a full one", {}, { matched: tally(2, 1), written: tally(2, 1) }, []],
    [
      "a new blank one beside an old one",
      {},
      { matched: tally(2, 1), written: tally(1, 1) },
      ["artifact_empty"],
    ],
    ["that with allow_existing", existing, { matched: tally(2, 1), written: tally(1, 1) }, []],
    ["only old ones", {}, { written: tally(0) }, ["artifact_not_fresh"]],
    ["only old ones with allow_existing", existing, { written: tally(0) }, []],
  ])("%s", (_, gates, found, codes) => {
    expect(reasonsOf(gates, { ...artifact(), ...found })).toEqual(
      codes.map((code) => ({ code, message: expect.stringMatching(/\bout\b/) })),
    );
  });

  it("can't pass a content gate when there are none", () => {
    const empty = { ...artifact(), matched: tally(0), written: tally(0) };
    expect(reasonsOf({ min_rows: 1 }, empty)[0]).toEqual({
      code: "content_invalid",
      message: expect.stringContaining("holds no file"),
    });
  });
});

describe("content gates", () => {
  const table = (rest: object) => ({
    table: { rows: 2, missing_columns: [], duplicates: 0, first_duplicate: null, ...rest },
  });
  const failure = { level: "failure", title: "adds", message: "", path: null, line: null } as const;
  const tests = (
    passed: number,
    failed: number,
    skipped = 0,
    failures = [failure].slice(0, failed),
  ) => ({
    tests: { passed, failed, skipped, passed_names: [], failures },
  });
  const findings = (errors: number, warnings: number) => ({
    findings: { errors, warnings, listed: [] },
  });
  const coverage = (covered: number, lines: number) => ({ coverage: { covered, lines } });
  const junit = { format: "junit" };
  const sarif = { format: "sarif" };
  const lcov = { format: "lcov", min_coverage: 80 };

  it.each<[object, Partial<ContentMeasure>]>([
    [{ min_bytes: 9, min_files: 1 }, {}],
    [{ contains: ["a", "b"] }, { texts_found: ["a", "b"] }],
    [{ min_rows: 2, columns: ["id"], unique: ["id"] }, table({})],
    [{ json_schema: {} }, { schema_violations: [] }],
    [junit, tests(1, 0, 5)],
    [sarif, findings(0, 99)],
    [{ ...sarif, max_errors: 2, max_warnings: 3 }, findings(2, 3)],
    [lcov, coverage(80, 100)],
    [{ format: "cobertura" }, coverage(0, 100)],
  ])("%j passes %j", (gates, content) => {
    expect(reasonsOf(gates, artifact(content))).toEqual([]);
  });

  it.each<[object, Partial<ContentMeasure>, string]>([
    [{ min_bytes: 10 }, {}, "out has 9 bytes, but needs at least 10"],
    [{ min_files: 2 }, {}, "has 1 file,"],
    [{ contains: ["a", "b"] }, { texts_found: ["a"] }, 'not contain "b"'],
    [{ min_rows: 3 }, table({}), "has 2 rows"],
    [{ min_rows: 3 }, {}, "was not measured"],
    [{ min_rows: 3 }, { unreadable: ["out is no table."] }, "out is no table."],
    [{ columns: ["id"] }, table({ missing_columns: ["id"] }), "column id"],
    [{ columns: ["id", "day"] }, table({ missing_columns: ["id", "day"] }), "columns id, day"],
    [{ unique: ["id"] }, table({ duplicates: 1, first_duplicate: "id 7" }), "such as id 7"],
    [{ json_schema: {} }, { schema_violations: ["/id is no number."] }, "/id is no number."],
    [junit, tests(2, 1), '1 of 3 tests failed: "adds"'],
    [junit, tests(0, 2), 'failed, starting with "adds"'],
    [junit, tests(0, 1, 0, []), "1 of 1 test failed."],
    [junit, tests(0, 0, 4), "no test ran (4 skipped)"],
    [{ ...junit, min_tests: 3 }, tests(2, 0), "2 tests ran, but 3 must"],
    [sarif, findings(1, 0), "1 error, and the limit is 0"],
    [lcov, coverage(79_999, 100_000), "79.99%"],
    [{ format: "lcov" }, coverage(0, 0), "no line at all"],
  ])("%j fails %j, and says how", (gates, content, how) => {
    expect(reasonsOf(gates, artifact(content))).toEqual([
      { code: "content_invalid", message: expect.stringContaining(how) },
    ]);
  });

  it("only warns of too many warnings", () => {
    expect(reasonsOf({ ...sarif, max_warnings: 3 }, artifact(findings(0, 4)))).toEqual([
      { code: "check_warned", message: expect.stringContaining("4 warnings") },
    ]);
  });
});
