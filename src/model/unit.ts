import { z } from "zod";
import { digestOf } from "./digest.js";
import { gapSchema } from "./field.js";
import { labelValues } from "./issue.js";
import { modeSchema } from "./mode.js";

export type { Gap } from "./field.js";

export const UNIT_TYPES = ["case", "batch", "sprint", "encounter"] as const;
export type UnitType = (typeof UNIT_TYPES)[number];

export const UNIT_TYPE_MEANINGS: Record<UnitType, string> = {
  case: "one situation",
  batch: "many alike",
  sprint: "a short push",
  encounter: "a meeting and its follow-up",
};

export const UNIT_STATES = ["idea", "active", "blocked", "done", "archived"] as const;

export const HORIZON_DAYS = { "same-day": 1, "2-7-days": 7, "1-4-weeks": 28 } as const;

const criterionSchema = z.object({
  text: z.string(),
  ticked: z.boolean(),
  endpoint_id: z.string().nullable(),
  test: z.string().nullable(),
});
export type Criterion = z.infer<typeof criterionSchema>;

export const unitSchema = z.object({
  number: z.number(),
  url: z.string(),
  title: z.string(),
  type: z.enum(UNIT_TYPES),
  open: z.boolean(),
  objective: z.string().nullable(),
  next_pointer: z.string().nullable(),
  horizon: z.enum(["same-day", "2-7-days", "1-4-weeks"]),
  project_id: z.string().nullable(),
  owner_type: z.enum(["human-owned", "machine-owned", "mixed"]),
  artifacts_expected: z.array(z.string()),
  /** Not to be trusted while there are gaps: a glob that can't be read is one of them. */
  scope: z.object({
    must: z.array(z.string()),
    may: z.array(z.string()),
    forbidden: z.array(z.string()),
  }),
  acceptance: z.array(criterionSchema),
  depends_on: z.array(z.number()),
  mode: z.object({ name: modeSchema, source: z.enum(["label", "title", "project", "default"]) }),
  /** Ids of its project's objectives that it should move. Absent rather than empty, as in older entries. */
  objectives: z.array(z.string()).optional(),
  gaps: z.array(gapSchema),
});
export type Unit = z.infer<typeof unitSchema>;

/** The kinds that an issue's labels name. None means that it is no unit. */
export function unitTypesOf(labels: readonly string[]): UnitType[] {
  const named = labelValues(labels, "unit");
  return UNIT_TYPES.filter((type) => named.includes(type));
}

/** What an approval is bound to. Ticking a box is progress, not a change of plan. */
export function unitPlanDigest(unit: Unit): string {
  return digestOf({
    objective: unit.objective,
    scope: unit.scope,
    acceptance: unit.acceptance.map((criterion) => criterion.text),
  });
}
