import { objectiveOutcomeSchema, type UnitOutcome } from "../../model/outcomes/outcome.js";
import { groupBy } from "../../rules/gate/order.js";
import { weightedScore } from "../../rules/outcomes/decide.js";
import { findOutcomes, type OutcomeFilter } from "../../store/outcomes/outcomes.js";
import type { Db } from "../../store/tables.js";

/** The outcomes of done units, scored or still in their windows, the highest number first. */
export async function unitOutcomes(
  db: Db,
  repositoryId: number,
  filter: OutcomeFilter,
): Promise<UnitOutcome[]> {
  const stored = await findOutcomes(db, repositoryId, filter);
  return [...groupBy(stored, ({ unit }) => String(unit))].map(([unit, own]) => ({
    unit: Number(unit),
    project_id: own[0]?.project_id ?? "",
    score: weightedScore(own),
    objectives: own.map((outcome) => objectiveOutcomeSchema.parse(outcome)),
  }));
}

/** The units whose score became final in a period. */
export function outcomesScored(
  db: Db,
  repositoryId: number,
  scored: { from: string; to: string },
): Promise<UnitOutcome[]> {
  return unitOutcomes(db, repositoryId, { scored });
}
