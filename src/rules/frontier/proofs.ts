import { type Attestation, attestedResult, type EvidenceLink } from "../../model/attestation.js";
import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind } from "../../model/config/lookup.js";
import type { EndpointResult } from "../../model/result.js";
import type { Status } from "../../model/status.js";
import type { Proof } from "./facts.js";

type Source = Pick<EvidenceLink, "source_ref" | "manifest_path" | "commit_hash">;

export function runProof(
  endpoint: Endpoint,
  result: EndpointResult,
  source: Source,
  definition_digest: string | null,
): Proof {
  const isLive = checkKind(endpoint) === "http" || endpoint.type === "service_health";
  const link: EvidenceLink = {
    evidence_type: isLive ? "operational" : "technical",
    artifact_path: result.artifacts[0]?.path ?? null,
    log_path: null,
    ...source,
    sheet_row: null,
    structured_fields: { endpoint_id: endpoint.endpoint_id, status: result.status },
    context_type: "project",
    created_at: result.finished_at,
  };
  return { result, link, definition_digest };
}

export function attestedProof(attestation: Attestation): Proof {
  return { result: attestedResult(attestation), link: attestation.link, definition_digest: null };
}

/** What another App's check came to on one commit. */
export interface AdoptedResult {
  commit: string;
  definition_digest: string;
  status: Status;
  /** GitHub's word for it. */
  conclusion: string;
  url: string | null;
  completed_at: string;
}

export function adoptedProof(endpoint: Endpoint, adopted: AdoptedResult): Proof {
  const message = `Its check on GitHub ended as "${adopted.conclusion}".`;
  const result: EndpointResult = {
    endpoint_id: endpoint.endpoint_id,
    status: adopted.status,
    reasons: adopted.status === "PASS" ? [] : [{ code: "check_failed", message }],
    command: null,
    exit_code: null,
    duration_ms: 0,
    finished_at: adopted.completed_at,
    artifacts: [],
    tests: null,
    findings: null,
    coverage: null,
  };
  const source = { source_ref: adopted.url, manifest_path: null, commit_hash: adopted.commit };
  return runProof(endpoint, result, source, adopted.definition_digest);
}
