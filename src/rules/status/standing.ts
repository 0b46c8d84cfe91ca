import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind, freshnessMs } from "../../model/config/lookup.js";
import type { EndpointResult } from "../../model/result.js";
import { type Status, type StatusReason, statusOfReasons } from "../../model/status.js";
import { failuresFirst } from "./result.js";
import { timeSpan } from "./wording.js";

export interface StandingFacts {
  endpoint: Endpoint;
  /** The newest evidence, if there is any. */
  result: EndpointResult | null;
  /** Someone reported that its runbook misleads, and the file has not changed since. */
  drifted: boolean;
  now: string;
}

export interface Standing {
  status: Status;
  reasons: StatusReason[];
}

/** How an endpoint stands today: its last result, and the rows that time and people add. */
export function standingStatus({ endpoint, result, drifted, now }: StandingFacts): Standing {
  const reasons = result === null ? unprovenReasons(endpoint) : [...result.reasons];
  if (result !== null && !isFresh(endpoint, result.finished_at, now)) {
    const limit = timeSpan(freshnessMs(endpoint));
    reasons.push({ code: "stale", message: `The newest evidence is more than ${limit} old.` });
  }
  if (drifted) {
    const message = "Someone reported that its runbook misleads, and it has not changed since.";
    reasons.push({ code: "runbook_drift", message });
  }
  return { status: statusOfReasons(reasons), reasons: failuresFirst(reasons) };
}

/** Exactly at the limit is still fresh. */
export function isFresh(endpoint: Endpoint, finishedAt: string, now: string): boolean {
  return Date.parse(now) - Date.parse(finishedAt) <= freshnessMs(endpoint);
}

function unprovenReasons(endpoint: Endpoint): StatusReason[] {
  const reasons: StatusReason[] = [{ code: "no_evidence", message: "There is no evidence yet." }];
  if (checkKind(endpoint) === "none") {
    const message = "The endpoint has no check_method, so nothing can prove it.";
    reasons.push({ code: "not_runnable", message });
  }
  if (endpoint.severity === "critical") {
    const message = "The endpoint is critical, and has never been proven.";
    reasons.push({ code: "critical_unproven", message });
  }
  return reasons;
}
