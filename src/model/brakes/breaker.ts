import { z } from "zod";

export const breakerSchema = z.object({
  /** Whether each of the latest runs failed, oldest first. */
  failures: z.array(z.boolean()),
  /** Null while it is closed. */
  open: z.object({ since: z.string(), trial_at: z.string(), failed_trials: z.number() }).nullable(),
});
export type Breaker = z.infer<typeof breakerSchema>;

export const CLOSED_BREAKER: Breaker = { failures: [], open: null };
