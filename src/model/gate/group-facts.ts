import { z } from "zod";
import { diffSchema } from "./change.js";
import { decisionSchema } from "./decision.js";
import { evidenceFactSchema, otherCheckSchema, proposalSchema } from "./facts.js";

export const groupMemberSchema = z.object({
  number: z.number(),
  /** The pull request's present decision; null when it could not be judged. */
  decision: decisionSchema.pick({ verdict: true, reasons: true, overridden: true }).nullable(),
});
export type GroupMember = z.infer<typeof groupMemberSchema>;

/** A merge queue's commit, which combines the base with one or more pull requests. */
export const groupFactsSchema = z.object({
  now: z.string(),
  head: z.string(),
  base_ref: z.string(),
  diff: diffSchema,
  first_configuration: z.boolean(),
  /** Without it, a pull request that mends a broken check could never leave the queue. */
  proposal: proposalSchema.nullable(),
  evidence: z.array(evidenceFactSchema),
  other_checks: z.array(otherCheckSchema),
  failing_on_base: z.array(z.string()),
  members: z.array(groupMemberSchema),
});
export type GroupFacts = z.infer<typeof groupFactsSchema>;
