import type { Endpoint } from "../../model/config/endpoint.js";
import type { Observation, TestCounts } from "../../model/observation.js";
import type { EndpointResult } from "../../model/result.js";
import { STATUS_ROWS, type StatusReason, statusOfReasons } from "../../model/status.js";
import { artifactReasons } from "./artifacts.js";
import { executionReasons } from "./execution.js";
import { coveragePercent } from "./gates.js";
import { printedTestReasons } from "./printed-tests.js";

/** The manifest has them all. */
const KEPT_ARTIFACTS = 20;

/** The status of one run of an endpoint, from its definition and what was measured. */
export function endpointResult(endpoint: Endpoint, observation: Observation): EndpointResult {
  const expected = observation.ending === "not_started" ? [] : endpoint.artifacts_expected;
  const reasons = failuresFirst([
    ...executionReasons(endpoint, observation),
    ...expected.flatMap((spec, index) => artifactReasons(spec, observation.artifacts[index])),
    ...printedTestReasons(endpoint, observation),
    ...referenceReasons(observation),
  ]);
  const contents = observation.artifacts.map(({ content }) => content);
  const reported = contents.flatMap((content) => content.tests ?? []);
  // A report and the output speak of the same tests.
  const { printed_tests } = observation;
  const tests: TestCounts[] = reported.length === 0 && printed_tests ? [printed_tests] : reported;
  const findings = contents.flatMap((content) => content.findings ?? []);
  const coverage = contents.flatMap((content) => content.coverage ?? []);
  return {
    endpoint_id: endpoint.endpoint_id,
    status: statusOfReasons(reasons),
    reasons,
    command: observation.command,
    exit_code: observation.exit_code,
    duration_ms: observation.duration_ms,
    finished_at: observation.finished_at,
    artifacts: observation.artifacts.flatMap(({ entries }) => entries).slice(0, KEPT_ARTIFACTS),
    tests: ifAny(tests, {
      passed: total(tests, "passed"),
      failed: total(tests, "failed"),
      skipped: total(tests, "skipped"),
    }),
    findings: ifAny(findings, {
      errors: total(findings, "errors"),
      warnings: total(findings, "warnings"),
    }),
    coverage: ifAny(
      coverage,
      coveragePercent({ lines: total(coverage, "lines"), covered: total(coverage, "covered") }),
    ),
    ...(observation.numbers && { numbers: observation.numbers }),
  };
}

export function failuresFirst(reasons: readonly StatusReason[]): StatusReason[] {
  const rank = ({ code }: StatusReason): number => (STATUS_ROWS[code].status === "FAIL" ? 0 : 1);
  return reasons.toSorted((a, b) => rank(a) - rank(b));
}

export function runbookMissing(path: string): StatusReason {
  return { code: "runbook_missing", message: `The runbook ${path} is not in the repository.` };
}

export function prerequisiteMissing(path: string): StatusReason {
  return { code: "prerequisite_missing", message: `The prerequisite ${path} is not there.` };
}

function referenceReasons(observation: Observation): StatusReason[] {
  return [
    ...observation.missing_runbooks.map(runbookMissing),
    ...observation.missing_prerequisites.map(prerequisiteMissing),
  ];
}

function total<Key extends string>(measures: Record<Key, number>[], key: Key): number {
  return measures.reduce((sum, measure) => sum + measure[key], 0);
}

function ifAny<Summary>(measures: unknown[], summary: Summary): Summary | null {
  return measures.length > 0 ? summary : null;
}
