import { MINUTE_MS } from "../../model/config/duration.js";
import { ENDPOINT_SEVERITIES } from "../../model/config/endpoint.js";
import {
  checkKind,
  definitionDigest,
  freshnessMs,
  type ProjectEndpoint,
} from "../../model/config/lookup.js";
import type { EndpointStanding } from "../../model/frontier.js";
import { type StatusReason, statusOfReasons, WORST_FIRST } from "../../model/status.js";
import { timeAfter } from "../../model/time.js";
import { prerequisiteMissing, runbookMissing } from "../status/result.js";
import { standingStatus } from "../status/standing.js";
import type { EndpointFacts } from "./facts.js";

const REDEFINED: StatusReason = {
  code: "no_evidence",
  message: "Its check has changed, and the new one has left no evidence yet.",
};

/** How an endpoint stands now. Its history is not known here, so `since` is null. */
export function endpointStanding(
  target: ProjectEndpoint,
  { proof, drifted, missing_runbooks, missing_prerequisites, broken_by, ...known }: EndpointFacts,
  now: string,
): EndpointStanding {
  const { endpoint } = target;
  const result = proof?.result ?? null;
  // A runbook comes and goes with no run, so the tip knows better than the last run did.
  const reasons = standingStatus({ endpoint, result, drifted, now }).reasons.filter(
    ({ code }) => code !== "runbook_missing" || missing_runbooks === null,
  );
  // An old failure stands until a run says otherwise; an old pass proves nothing about a new check.
  if (proof?.definition_digest && proof.definition_digest !== definitionDigest(target)) {
    reasons.push(REDEFINED);
  }
  reasons.push(...(missing_runbooks ?? []).map(runbookMissing));
  reasons.push(...missing_prerequisites.map(prerequisiteMissing));
  const tookMinutes = result?.duration_ms ? Math.ceil(result.duration_ms / MINUTE_MS) : null;
  return {
    endpoint_id: endpoint.endpoint_id,
    status: statusOfReasons(reasons),
    reasons,
    severity: endpoint.severity,
    check_kind: checkKind(endpoint),
    since: null,
    broken_by: result?.status === "FAIL" ? broken_by : null,
    evidence: proof?.link ?? null,
    fresh_until: result && timeAfter(result.finished_at, freshnessMs(endpoint)),
    minutes: tookMinutes ?? Math.ceil(endpoint.timebox_minutes),
    ...known,
  };
}

export function needsProof({ reasons }: EndpointStanding): boolean {
  return reasons.some(({ code }) => code === "no_evidence" || code === "stale");
}

export function worstEndpointFirst(a: EndpointStanding, b: EndpointStanding): number {
  return (
    WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status) ||
    ENDPOINT_SEVERITIES.indexOf(b.severity) - ENDPOINT_SEVERITIES.indexOf(a.severity)
  );
}
