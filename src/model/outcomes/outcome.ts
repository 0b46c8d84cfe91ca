import { z } from "zod";
import { objectiveSchema } from "../config/objective.js";

/** Not knowing costs something, or the best score would come from measuring nothing. */
export const SCORES = { improved: 1, unchanged: 0, regressed: -1, inconclusive: -0.35 } as const;

export const NO_PROOF_OF_CAUSE = "A score shows movement, and is no proof that the unit caused it.";

/** What one verified run on the default branch gave for an objective. */
export const readingSchema = z.object({
  value: z.number().nullable(),
  /** Why there is no value, as a sentence. */
  problem: z.string().nullable(),
  run_id: z.string(),
  run_url: z.string().nullable(),
  commit: z.string(),
});
export type Reading = z.infer<typeof readingSchema>;

const comparisonSchema = z.object({
  result: z.enum(["improved", "unchanged", "regressed", "inconclusive"]),
  score: z.number(),
  /** Null where no run reported. */
  before: readingSchema.nullable(),
  after: readingSchema.nullable(),
});
export type OutcomeComparison = z.infer<typeof comparisonSchema>;

export const objectiveOutcomeSchema = z.object({
  objective: objectiveSchema,
  due_at: z.string(),
  /** This and `comparison` are null until the window has passed. */
  scored_at: z.string().nullable(),
  comparison: comparisonSchema.nullable(),
});
export type ObjectiveOutcome = z.infer<typeof objectiveOutcomeSchema>;

export const unitOutcomeSchema = z.object({
  unit: z.number(),
  project_id: z.string(),
  /** The weighted mean, from -1 to 1. Null until every objective is scored. */
  score: z.number().nullable(),
  objectives: z.array(objectiveOutcomeSchema),
});
export type UnitOutcome = z.infer<typeof unitOutcomeSchema>;

export const outcomeListSchema = z.object({ outcomes: z.array(unitOutcomeSchema) });
