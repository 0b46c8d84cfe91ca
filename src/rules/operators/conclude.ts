import { type EvidenceLink, evidenceLink } from "../../model/attestation.js";
import type { FailureClass } from "../../model/failure.js";
import type { CheckResult, Findings, OpRun } from "../../model/op-run.js";
import type { Operator } from "../../model/operator.js";
import { type Status, worstStatus } from "../../model/status.js";

export const NO_FINDINGS: Findings = {
  steps: [],
  outputs: [],
  acceptance_results: [],
  evidence_links: [],
  next_pointer: null,
};

/** What a run's record holds until it ends. */
export const UNFINISHED = {
  ...NO_FINDINGS,
  ended_at: null,
  result: null,
  failure_class: null,
  counts: false,
} satisfies Partial<OpRun>;

/** The finished record. Only acceptance results decide it, and with none it can't pass. */
export function concludeOpRun(run: OpRun, operator: Operator, found: Findings, now: string): OpRun {
  const statuses = found.acceptance_results.map(({ status }) => status);
  const result = statuses.length === 0 ? "FAIL" : worstStatus(statuses);
  const classes = [...found.steps, ...found.acceptance_results].flatMap(
    ({ failure_class }) => failure_class ?? [],
  );
  const failure_class = result === "FAIL" ? (classes[0] ?? "unknown") : null;
  const next_pointer = found.next_pointer ?? pointerAfter(operator, result, failure_class);
  const counts = found.evidence_links.length > 0 && next_pointer !== null;
  return { ...run, ...found, ended_at: now, result, failure_class, next_pointer, counts };
}

function pointerAfter(
  { failure_paths: paths, next_pointer_rule: rule }: Operator,
  result: Status,
  failure: FailureClass | null,
): string | null {
  if (result !== "FAIL") {
    return result === "WARN" ? (rule.warn ?? rule.pass) : rule.pass;
  }
  const path =
    paths.find(({ when }) => when?.trim().toLowerCase() === failure) ??
    paths.find(({ when }) => when === null);
  return path?.next ?? rule.fail;
}

export function checkResult(name: string, status: Status, detail: string): CheckResult {
  return { name, status, detail, failure_class: null, retried_after: null, log_excerpt: null };
}

/** The result of a built-in operator's one acceptance check. */
export function soleAcceptance(operator: Operator, status: Status, detail: string): CheckResult[] {
  return operator.acceptance_checks.map((check) =>
    checkResult("run" in check ? check.run : operator.name, status, detail),
  );
}

export function linkOf(
  { commit, context_type }: OpRun,
  known: Pick<EvidenceLink, "source_ref" | "created_at"> & Partial<EvidenceLink>,
): EvidenceLink {
  return evidenceLink({ evidence_type: "technical", commit_hash: commit, context_type, ...known });
}
