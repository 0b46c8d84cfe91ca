import { z } from "zod";
import { changedFileSchema } from "../gate/change.js";
import { approvalRowSchema, decisionSchema } from "../gate/decision.js";
import { gateOutcomeSchema } from "../gate/landing.js";
import { noteSchema } from "../notes/note.js";
import { statusSchema } from "../status.js";

const proofSchema = z.object({
  endpoint_id: z.string(),
  status: statusSchema,
  /** Null for a check that another App ran, or that a person attested. */
  run_id: z.string().nullable(),
  run_url: z.string().nullable(),
  artifact_url: z.string().nullable(),
  /** `digest` is the SHA-256 of its canonical JSON. The run's own route gives it whole. */
  manifest: z.object({ digest: z.string(), attempt: z.number(), commit: z.string() }).nullable(),
});
export type Proof = z.infer<typeof proofSchema>;

const unitLinkSchema = z.object({
  number: z.number(),
  title: z.string(),
  url: z.string(),
  state: z.string(),
});
export type UnitLink = z.infer<typeof unitLinkSchema>;

const changeSchema = z.object({
  number: z.number(),
  title: z.string(),
  url: z.string(),
  state: z.string(),
  /** Null until it reaches the default branch. */
  merge: z
    .object({
      commit: z.string(),
      at: z.string(),
      by: z.string().nullable(),
      gate: gateOutcomeSchema,
    })
    .nullable(),
  reverted_by: z.string().nullable(),
  /** The first 20 that match the path that was asked about. */
  files: z.array(changedFileSchema),
  /** The gate's last one. `sequence` is its entry in the ledger, and `head` the commit judged. */
  decision: decisionSchema
    .pick({ verdict: true, lane: true, override: true })
    .extend({ sequence: z.number(), head: z.string() })
    .nullable(),
  approvals: z.array(approvalRowSchema),
  runs: z.array(proofSchema),
  units: z.array(unitLinkSchema),
  packets: z.array(z.number()),
  notes: z.array(noteSchema),
});
export type Change = z.infer<typeof changeSchema>;

/** What lies behind a file, a number or an endpoint. */
export const trailSchema = z.object({
  target: z.string(),
  /** `unknown`: the store has nothing on it. */
  kind: z.enum(["path", "pull", "unit", "packet", "endpoint", "unknown"]),
  unit: unitLinkSchema.nullable(),
  /** An endpoint's newest run on the default branch, and the debug packets about it. */
  run: proofSchema.nullable(),
  packets: z.array(z.number()),
  /** The newest pull requests, those that merged first. */
  changes: z.array(changeSchema),
  /** Whether there are older ones. */
  more: z.boolean(),
});
export type Trail = z.infer<typeof trailSchema>;
