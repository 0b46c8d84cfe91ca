import { z } from "zod";

export const unitBriefSchema = z.object({
  unit: z.number(),
  url: z.string(),
  /** Of the objective, scope and acceptance, which is what an approval is bound to. */
  plan_digest: z.string(),
  /** Who approved the plan as it stands, if anyone has. */
  approved_by: z.string().nullable(),
  /** Markdown. */
  brief: z.string(),
});
export type UnitBrief = z.infer<typeof unitBriefSchema>;
