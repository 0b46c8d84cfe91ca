import { z } from "zod";

/** `overridden`: it passed by `/override`. `not_passed`: merged anyway. `pushed`: no pull request. */
export const gateOutcomeSchema = z.enum(["passed", "overridden", "not_passed", "pushed"]);
export type GateOutcome = z.infer<typeof gateOutcomeSchema>;
