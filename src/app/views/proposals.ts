import { z } from "zod";
import { proposalsSchema } from "../../model/config/proposals.js";
import { acceptanceSchema } from "../../model/proposals/analysis.js";
import { proposalSchema } from "../../model/proposals/proposal.js";
import { acceptanceOf } from "../../rules/proposals/acceptance.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { listProposals } from "../../store/proposals/proposals.js";
import type { Db } from "../../store/tables.js";

export const proposalsViewSchema = z.object({
  proposals: z.array(proposalSchema).describe("Oldest first"),
  acceptance: z.array(acceptanceSchema),
});
export type ProposalsView = z.infer<typeof proposalsViewSchema>;

/** What the analyses so far have kept. */
export async function proposalsView(db: Db, id: number, now: string): Promise<ProposalsView> {
  const proposals = await listProposals(db, id, now);
  const policy = (await lastValidConfig(db, id))?.proposals ?? proposalsSchema.parse({});
  return { proposals, acceptance: acceptanceOf(proposals, policy, now) };
}
