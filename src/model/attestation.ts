import { z } from "zod";
import { type EndpointResult, resultWithoutRun } from "./result.js";
import { UNIT_TYPES } from "./unit.js";

export const evidenceLinkSchema = z.object({
  evidence_type: z.enum(["technical", "operational", "narrative", "stakeholder"]),
  artifact_path: z.string().nullable(),
  manifest_path: z.string().nullable(),
  log_path: z.string().nullable(),
  commit_hash: z.string().nullable(),
  /** Where it can be seen: a run, or a comment. */
  source_ref: z.string().nullable(),
  sheet_row: z.string().nullable(),
  structured_fields: z.record(z.string(), z.string()),
  context_type: z.enum(["project", ...UNIT_TYPES]),
  created_at: z.string(),
});
export type EvidenceLink = z.infer<typeof evidenceLinkSchema>;

type Essentials = Pick<EvidenceLink, "evidence_type" | "context_type" | "created_at">;

export function evidenceLink(known: Essentials & Partial<EvidenceLink>): EvidenceLink {
  return {
    artifact_path: null,
    manifest_path: null,
    log_path: null,
    commit_hash: null,
    source_ref: null,
    sheet_row: null,
    structured_fields: {},
    ...known,
  };
}

/** A person's word, by `/evidence`, on what no machine can see. */
export const attestationSchema = z.object({
  /** The `manual` endpoint that it proves; null when it is about the unit alone. */
  endpoint_id: z.string().nullable(),
  login: z.string(),
  link: evidenceLinkSchema,
});
export type Attestation = z.infer<typeof attestationSchema>;

/** An attestation in the shape of a run's result, so that it ages as one does. */
export function attestedResult({ endpoint_id, link }: Attestation): EndpointResult {
  return resultWithoutRun(endpoint_id ?? "", [], link.created_at);
}
