import type { ArtifactSpec } from "../../model/config/artifact.js";
import type {
  ArtifactObservation,
  ContentMeasure,
  CoverageMeasure,
  FindingsMeasure,
  TableMeasure,
  TestCounts,
  TestsMeasure,
} from "../../model/observation.js";
import type { StatusReason } from "../../model/status.js";
import { counted } from "./wording.js";

export function hasTableGate({ min_rows, columns, unique }: ArtifactSpec): boolean {
  return min_rows !== null || columns.length > 0 || unique.length > 0;
}

/** Rounded down, so that a figure just short of a limit never reads as the limit. */
export function coveragePercent({ lines, covered }: CoverageMeasure): number {
  return lines === 0 ? 0 : Math.floor((covered * 10_000) / lines) / 100;
}

/** Every content gate that the artifact fails. A gate whose measurement is lacking fails too. */
export function gateReasons(spec: ArtifactSpec, artifact: ArtifactObservation): StatusReason[] {
  const { content } = artifact;
  const faults = [
    ...sizeFaults(spec, artifact),
    ...(content.texts_found ? textFaults(spec, content.texts_found) : []),
    ...(content.table ? tableFaults(spec, content.table) : []),
    ...(content.tests ? testFaults(spec.min_tests, content.tests) : []),
    ...(content.findings ? findingFaults(spec, content.findings) : []),
    ...(content.coverage ? coverageFaults(spec, content.coverage) : []),
  ];
  if (content.unreadable.length === 0 && lacksMeasure(spec, content)) {
    faults.push(
      artifact.matched.files === 0
        ? "holds no file for its content gates to test"
        : "was not measured for all of its content gates",
    );
  }
  const messages = [
    ...content.unreadable,
    ...(content.schema_violations ?? []),
    ...faults.map((fault) => `${spec.path} ${fault}.`),
  ];
  return [
    ...messages.map((message): StatusReason => ({ code: "content_invalid", message })),
    ...warningReasons(spec, content.findings),
  ];
}

function lacksMeasure(spec: ArtifactSpec, content: ContentMeasure): boolean {
  const needsCoverage =
    spec.format === "lcov" || spec.format === "cobertura" || spec.min_coverage !== null;
  return (
    (spec.contains.length > 0 && content.texts_found === null) ||
    (hasTableGate(spec) && content.table === null) ||
    (spec.json_schema !== null && content.schema_violations === null) ||
    (spec.format === "junit" && content.tests === null) ||
    (spec.format === "sarif" && content.findings === null) ||
    (needsCoverage && content.coverage === null)
  );
}

function tooFew(count: number, least: number | null, noun: string): string[] {
  if (least === null || count >= least) {
    return [];
  }
  return [`has ${counted(count, noun)}, but needs at least ${least.toLocaleString("en-US")}`];
}

function sizeFaults(spec: ArtifactSpec, { matched }: ArtifactObservation): string[] {
  return [
    ...tooFew(matched.bytes, spec.min_bytes, "byte"),
    ...tooFew(matched.files, spec.min_files, "file"),
  ];
}

function textFaults(spec: ArtifactSpec, found: string[]): string[] {
  return spec.contains
    .filter((text) => !found.includes(text))
    .map((text) => `does not contain ${JSON.stringify(text)}`);
}

function tableFaults(spec: ArtifactSpec, table: TableMeasure): string[] {
  const faults = tooFew(table.rows, spec.min_rows, "row");
  if (table.missing_columns.length > 0) {
    const noun = table.missing_columns.length === 1 ? "column" : "columns";
    const near = table.other_spellings?.join(", ");
    const cause = near === undefined ? "" : `: it has ${near}, and in JSON letter case counts`;
    faults.push(`lacks the ${noun} ${table.missing_columns.join(", ")}${cause}`);
  }
  if (table.duplicates > 0) {
    const repeats = counted(table.duplicates, "repeated value");
    faults.push(`has ${repeats} where each must be unique, such as ${table.first_duplicate}`);
  }
  return faults;
}

export function testFaults(least: number, tests: TestCounts & Partial<TestsMeasure>): string[] {
  const ran = tests.passed + tests.failed;
  const skipped = tests.skipped > 0 ? ` (${tests.skipped} skipped)` : "";
  const faults: string[] = [];
  if (tests.failed > 0) {
    const first = tests.failures?.[0]?.title;
    const lead = tests.failed === 1 ? ":" : ", starting with";
    const example = first === undefined ? "" : `${lead} ${JSON.stringify(first)}`;
    faults.push(`reports that ${tests.failed} of ${counted(ran, "test")} failed${example}`);
  }
  if (ran === 0) {
    faults.push(`reports that no test ran${skipped}`);
  } else if (ran < least) {
    faults.push(`reports that ${counted(ran, "test")} ran${skipped}, but ${least} must`);
  }
  return faults;
}

function findingFaults(spec: ArtifactSpec, { errors }: FindingsMeasure): string[] {
  return errors > spec.max_errors
    ? [`reports ${counted(errors, "error")}, and the limit is ${spec.max_errors}`]
    : [];
}

function warningReasons(spec: ArtifactSpec, findings: FindingsMeasure | null): StatusReason[] {
  if (findings === null || spec.max_warnings === null || findings.warnings <= spec.max_warnings) {
    return [];
  }
  const message = `${spec.path} reports ${counted(findings.warnings, "warning")}, and the limit is ${spec.max_warnings}.`;
  return [{ code: "check_warned", message }];
}

function coverageFaults({ min_coverage }: ArtifactSpec, coverage: CoverageMeasure): string[] {
  if (coverage.lines === 0) {
    return ["measures the coverage of no line at all"];
  }
  const percent = coveragePercent(coverage);
  return min_coverage !== null && percent < min_coverage
    ? [`shows ${percent}% of lines covered, but needs at least ${min_coverage}%`]
    : [];
}
