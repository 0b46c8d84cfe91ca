import {
  type Attestation,
  attestedResult,
  type EvidenceLink,
  evidenceLink,
} from "../../model/attestation.js";
import type { Endpoint } from "../../model/config/endpoint.js";
import { isLive } from "../../model/config/lookup.js";
import { type EndpointResult, resultWithoutRun } from "../../model/result.js";
import type { Status } from "../../model/status.js";
import type { Proof } from "./facts.js";

type Source = Partial<
  Pick<EvidenceLink, "source_ref" | "manifest_path" | "log_path" | "commit_hash">
>;

export function runProof(
  endpoint: Endpoint,
  result: EndpointResult,
  source: Source,
  definition_digest: string | null,
): Proof {
  const link = evidenceLink({
    evidence_type: isLive(endpoint) ? "operational" : "technical",
    artifact_path: result.artifacts[0]?.path ?? null,
    ...source,
    structured_fields: { endpoint_id: endpoint.endpoint_id, status: result.status },
    context_type: "project",
    created_at: result.finished_at,
  });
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
  const reasons = adopted.status === "PASS" ? [] : [{ code: "check_failed" as const, message }];
  const result = resultWithoutRun(endpoint.endpoint_id, reasons, adopted.completed_at);
  const source = { source_ref: adopted.url, commit_hash: adopted.commit };
  return runProof(endpoint, result, source, adopted.definition_digest);
}
