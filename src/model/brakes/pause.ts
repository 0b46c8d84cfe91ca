import { z } from "zod";

export const MAX_PAUSE_REASON = 200;

export const pauseSchema = z.object({
  covers: z.enum(["everything", "repository", "unit"]),
  unit: z.number().nullable(),
  by: z.string(),
  reason: z.string().nullable(),
  since: z.string(),
});
export type Pause = z.infer<typeof pauseSchema>;

export const switchedSchema = z.object({
  changed: z.boolean().describe("False if it stood that way already"),
  cancelled_runs: z.array(z.string()).describe("The runs that are being cancelled"),
  pauses: z.array(pauseSchema).describe("The pauses that now cover it, widest first"),
});
export type Switched = z.infer<typeof switchedSchema>;

export const switchedAllSchema = switchedSchema.extend({
  repositories: z.array(z.string()).nullable().describe("Null for the whole server"),
});
export type SwitchedAll = z.infer<typeof switchedAllSchema>;
