import { z } from "zod";
import { type EndpointResult, endpointResultSchema } from "./result.js";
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
  return endpointResultSchema.parse({
    endpoint_id: endpoint_id ?? "",
    status: "PASS",
    reasons: [],
    command: null,
    exit_code: null,
    duration_ms: 0,
    finished_at: link.created_at,
    artifacts: [],
    tests: null,
    findings: null,
    coverage: null,
  });
}
