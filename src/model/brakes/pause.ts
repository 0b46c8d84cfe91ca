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
