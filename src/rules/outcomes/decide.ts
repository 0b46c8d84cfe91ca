import { z } from "zod";
import { objectiveSchema } from "../../model/config/objective.js";
import {
  type ObjectiveOutcome,
  type OutcomeComparison,
  readingSchema,
  SCORES,
} from "../../model/outcomes/outcome.js";

/** So that 0.1 + 0.2 has not moved from 0.3. */
const ROUNDING = 1e-12;

export const outcomeFactsSchema = z.object({
  objective: objectiveSchema,
  before: readingSchema.nullable(),
  after: readingSchema.nullable(),
});
export type OutcomeFacts = z.infer<typeof outcomeFactsSchema>;

type Result = OutcomeComparison["result"];

export interface OutcomeDecision {
  verdict: Result;
  missing_fields: string[];
  actions: [{ type: "score"; score: number }];
}

/** How one objective's number moved. A missing number is inconclusive, never zero. */
export function decideOutcome(facts: OutcomeFacts): OutcomeDecision {
  const verdict = resultOf(facts);
  const missing_fields = (["before", "after"] as const).filter(
    (side) => typeof facts[side]?.value !== "number",
  );
  return { verdict, missing_fields, actions: [{ type: "score", score: SCORES[verdict] }] };
}

function resultOf({ objective, before, after }: OutcomeFacts): Result {
  if (typeof before?.value !== "number" || typeof after?.value !== "number") {
    return "inconclusive";
  }
  const rise = after.value - before.value;
  const noise = Math.abs(before.value) * (objective.tolerance_percent / 100 + ROUNDING);
  if (Math.abs(rise) <= noise) {
    return "unchanged";
  }
  const better = objective.direction === "increase" ? rise : -rise;
  return better > 0 ? "improved" : "regressed";
}

/** The mean by weight, to four places. Null while any objective waits for its window. */
export function weightedScore(outcomes: readonly ObjectiveOutcome[]): number | null {
  let [points, weights] = [0, 0];
  for (const { objective, comparison } of outcomes) {
    if (comparison === null) {
      return null;
    }
    points += objective.weight * comparison.score;
    weights += objective.weight;
  }
  return Number((points / weights).toFixed(4));
}
