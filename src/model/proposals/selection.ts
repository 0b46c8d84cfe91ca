import { z } from "zod";
import { proposalPolicySchema } from "../config/proposals.js";
import { proposalSchema, signalSchema } from "./proposal.js";

/** What a later choice needs of a proposal that was made. */
const earlierSchema = proposalSchema
  .pick({
    id: true,
    family: true,
    key: true,
    state: true,
    proposed_at: true,
    decided_at: true,
    decided_by: true,
  })
  .extend({ wording: z.string(), unit: z.number().nullable() });
export type Earlier = z.infer<typeof earlierSchema>;

/** All that decides which signals become proposals. The ledger keeps it. */
export const selectionFactsSchema = z.object({
  now: z.string(),
  timezone: z.string(),
  policy: proposalPolicySchema,
  /** False where only what can't wait for the weekly issue was looked for. */
  complete: z.boolean(),
  signals: z.array(signalSchema),
  earlier: z.array(earlierSchema),
  /** Those that no proposal filed. */
  open_units: z.array(z.object({ number: z.number(), title: z.string() })),
  /** The keys of the shared findings that another repository has an open proposal for. */
  open_elsewhere: z.array(z.string()),
  wip: z.object({ taken: z.number(), cap: z.number() }),
});
export type SelectionFacts = z.infer<typeof selectionFactsSchema>;
