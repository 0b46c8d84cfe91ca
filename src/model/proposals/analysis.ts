import { z } from "zod";
import { familySchema, tierSchema } from "./family.js";
import { proposalSchema } from "./proposal.js";

/** How one family's proposals were answered in the last 90 days. */
export const acceptanceSchema = z.object({
  family: familySchema,
  accepted: z.number(),
  answered: z.number().describe("Accepted, rejected, or left until they expired"),
  tier: tierSchema,
  suggested_tier: tierSchema.nullable(),
});
export type Acceptance = z.infer<typeof acceptanceSchema>;

export const analysisSchema = z.object({
  repository: z.string(),
  executed: z.boolean().describe("False for a dry run, which keeps and files nothing"),
  proposals: z.array(proposalSchema).describe("The new ones, best first"),
  held: z.array(proposalSchema),
  logged: z.array(proposalSchema).describe("Those of tier 0"),
  open: z.array(proposalSchema).describe("Earlier ones that wait for an answer or for their unit"),
  acceptance: z.array(acceptanceSchema),
});
export type Analysis = z.infer<typeof analysisSchema>;
