import type { EndpointRow } from "../../model/gate/decision.js";
import type { EndpointResult } from "../../model/result.js";
import { shortSha } from "../../rules/gate/words.js";
import { counted } from "../../rules/status/wording.js";
import { failureNotes } from "../operators/failure.js";
import { clip, code, codeBlock, link, table } from "../text.js";
import { inline, value } from "./inline.js";

const MAX_ROWS = 100;
const MAX_LOGS = 5;
const MAX_LOG_CHARACTERS = 3_000;

/** In the order of the table: what needs attention first. */
const STATE_WORDS: Record<EndpointRow["state"], string> = {
  failed: "FAIL",
  invalid: "invalid evidence",
  missing: "no evidence",
  weak: "WARN",
  stale: "WARN (stale)",
  not_authorized: "not run yet",
  running: "running",
  passed: "PASS",
};

const EXCUSES: Record<NonNullable<EndpointRow["excused"]>, string> = {
  allow_warn: "Allowed by `allow_warn`.",
  preexisting: "Allowed by `allow_preexisting`.",
  superseded: "This change replaces the definition, so a reviewer's approval decides.",
};

const COLUMNS: [header: string, cell: (row: EndpointRow, baseRef: string | null) => string][] = [
  ["Endpoint", endpointName],
  ["Status", (row) => (row.state === "passed" ? statusWord(row) : `**${statusWord(row)}**`)],
  ["Why", whyCell],
  ["Took", ({ result }) => (result ? duration(result.duration_ms) : "")],
  ["Counts", ({ result }) => (result ? counts(result) : "")],
  ["Links", linksCell],
];

export function endpointTable(rows: readonly EndpointRow[], baseRef: string | null): string {
  const order = Object.keys(STATE_WORDS);
  const shown = rows
    .toSorted((a, b) => order.indexOf(a.state) - order.indexOf(b.state))
    .slice(0, MAX_ROWS);
  const columns = COLUMNS.filter(([, cell]) => shown.some((row) => cell(row, baseRef) !== ""));
  if (columns.length === 0) {
    return "";
  }
  const markdown = table(
    columns.map(([header]) => header),
    shown.map((row) => columns.map(([, cell]) => cell(row, baseRef))),
  );
  const rest = rows.length - shown.length;
  return rest > 0 ? `${markdown}\n\nAnd ${counted(rest, "more endpoint")}.` : markdown;
}

/** The telling lines of each check that went wrong, one section apiece. */
export function logSections(rows: readonly EndpointRow[]): string[] {
  return rows
    .flatMap((row) => {
      const log = row.state === "failed" || row.state === "weak" ? row.log_excerpt?.trim() : null;
      return log ? [{ row, log }] : [];
    })
    .slice(0, MAX_LOGS)
    .map(({ row, log }) => {
      // A desk would run the change's version of the endpoint, not the one that failed.
      const repro =
        row.excused === "superseded"
          ? ""
          : ` (on your machine: ${value(`proofgate run ${row.endpoint_id}`)})`;
      return `From the log of ${endpointName(row)}${repro}:\n\n${codeBlock(ends(log))}`;
    });
}

export function endpointName({ endpoint_id, variant }: EndpointRow): string {
  return variant === "proposed" ? `${value(endpoint_id)} (new version)` : value(endpoint_id);
}

function statusWord({ state, result }: EndpointRow): string {
  return state === "passed" && result ? result.status : STATE_WORDS[state];
}

export function counts({ tests, findings, coverage, artifacts }: EndpointResult): string {
  const files = artifacts.reduce((sum, artifact) => sum + (artifact.files ?? 1), 0);
  const rows = artifacts.reduce((sum, artifact) => sum + (artifact.rows ?? 0), 0);
  const reports = [
    tests && `${counted(tests.passed, "test")} passed`,
    tests?.failed && `${tests.failed} failed`,
    tests?.skipped && `${tests.skipped} skipped`,
    findings && `${counted(findings.errors, "error")}, ${counted(findings.warnings, "warning")}`,
    coverage !== null && `${Math.floor(coverage * 10) / 10}% covered`,
    rows > 0 && counted(rows, "row"),
  ].filter(Boolean);
  return reports.length === 0 && files > 0 ? counted(files, "file") : reports.join(", ");
}

function whyCell(row: EndpointRow, baseRef: string | null): string {
  const base = baseRef === null ? "the base branch" : value(baseRef);
  return [
    row.why && inline(row.why),
    ...(row.result ? failureNotes(row.result) : []),
    row.failing_on_base && `It is already failing on ${base}.`,
    row.excused && EXCUSES[row.excused],
    row.reused_from && `Reused from ${code(shortSha(row.reused_from))}, which has the same files.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function linksCell({ run_url, artifact_url }: EndpointRow): string {
  return [run_url && link("log", run_url), artifact_url && link("manifest", artifact_url)]
    .filter(Boolean)
    .join(", ");
}

function duration(ms: number): string {
  if (ms < 59_950) {
    return `${(ms / 1000).toFixed(1)} s`;
  }
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** A tool names its first error at the start, and sums up at the end. */
function ends(log: string): string {
  if (log.length <= MAX_LOG_CHARACTERS) {
    return log;
  }
  const half = MAX_LOG_CHARACTERS / 2;
  return `${clip(log, half)}\n${Array.from(log.slice(-half)).slice(1).join("")}`;
}
