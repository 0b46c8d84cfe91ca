import { z } from "zod";
import { attemptSchema } from "../../model/agent/attempt.js";
import { totalCost } from "../../rules/agent/cost.js";
import { attemptsOn } from "../../store/agent/attempts.js";
import { findDecision } from "../../store/gate/decisions.js";
import type { Db } from "../../store/tables.js";

const loopSchema = z.object({
  verdict: z.enum(["ACCEPT", "DEGRADE", "REJECT"]),
  reason_codes: z.array(z.string()),
  message: z.string(),
  next_step: z.string().nullable(),
});

export const attemptsViewSchema = z.object({
  unit: z.number(),
  /** Where `Implement` stands, as last decided. Null if no agent was ever asked. */
  standing: loopSchema.nullable(),
  attempts: z.array(attemptSchema),
  /** The sum of the costs that were reported. Null if none was. */
  known_cost_usd: z.number().nullable(),
  attempts_of_unknown_cost: z.number(),
});
export type AttemptsView = z.infer<typeof attemptsViewSchema>;

/** A unit's attempts, oldest first. */
export async function attemptsView(
  db: Db,
  repositoryId: number,
  unit: number,
): Promise<AttemptsView> {
  const attempts = await attemptsOn(db, { repository_id: repositoryId, number: unit });
  const last = await findDecision(db, repositoryId, `agent:${unit}`, loopSchema);
  const { known_usd, unknown } = totalCost(attempts);
  return {
    unit,
    standing: last?.decision ?? null,
    attempts,
    known_cost_usd: known_usd,
    attempts_of_unknown_cost: unknown,
  };
}
