import { z } from "zod";

/** Any of GitHub's spellings of a time (ISO with an offset, or seconds), as one that sorts as text. */
export const timeSchema: z.ZodType<string> = z
  .union([z.string(), z.number().transform((seconds) => seconds * 1000)])
  .transform((time) => new Date(time))
  .pipe(z.date())
  .transform((date) => date.toISOString());
