import { z } from "zod";
import { budgetsSchema } from "../config/agents.js";
import { quietWindowSchema } from "../config/quiet-window.js";
import { breakerSchema } from "./breaker.js";
import { pauseSchema } from "./pause.js";

/** A run that a unit is ready for, as far as the brakes need to know it. */
export const candidateSchema = z.object({
  unit: z.number(),
  operator: z.string(),
  /** What it may change: Must and May. Empty for a run that changes nothing. */
  globs: z.array(z.string()),
  open_dependencies: z.array(z.number()),
  /** The unit has the label `blocked`. */
  blocked: z.boolean(),
});
export type Candidate = z.infer<typeof candidateSchema>;

const WAIT_CODES = [
  "paused",
  "blocked",
  "dependency_open",
  "unit_running",
  "unit_budget",
  "breaker_open",
  "quiet_window",
  "run_budget",
  "day_budget",
  "scope_overlap",
  "concurrency",
  "budget_reserved",
] as const;
export type WaitCode = (typeof WAIT_CODES)[number];

/** Worded as the gate's reasons are: plain text, with code in backticks. */
export const waitReasonSchema = z.object({
  code: z.enum(WAIT_CODES),
  message: z.string(),
  next_step: z.string(),
});
export type WaitReason = z.infer<typeof waitReasonSchema>;

const chargeSchema = z.object({
  unit: z.number(),
  started_at: z.string(),
  running: z.boolean(),
  /** Empty once it has ended. */
  globs: z.array(z.string()),
  /** What counts against the budgets: its reservation, its cost, or the cost assumed for it. */
  usd: z.number(),
});
export type Charge = z.infer<typeof chargeSchema>;

const limitsSchema = z.object({
  timezone: z.string(),
  max_attempts: z.number(),
  concurrency: z.number(),
  budgets: budgetsSchema,
  quiet_windows: z.array(quietWindowSchema),
});
export type Limits = z.infer<typeof limitsSchema>;

const rivalSchema = z.object({
  unit: z.number(),
  globs: z.array(z.string()),
  needs_usd: z.number(),
});
export type Rival = z.infer<typeof rivalSchema>;

export const admissionFactsSchema = z.object({
  candidate: candidateSchema,
  limits: limitsSchema,
  /** The widest pause that covers the unit. */
  pause: pauseSchema.nullable(),
  breaker: breakerSchema,
  /** The runs that are under way, those of the last 24 hours, and all of this unit's. Oldest first. */
  charges: z.array(chargeSchema),
  /** Those that have waited longer, and only for what all units share. Longest first. */
  ahead: z.array(rivalSchema),
  now: z.string(),
});
export type AdmissionFacts = z.infer<typeof admissionFactsSchema>;

export interface Reserve {
  kind: "reserve";
  /** The most that the run may spend. */
  usd: number;
  /** What it counts as if it reports no cost. */
  assumed_usd: number;
  /** It is the one run that tests an open breaker. */
  trial: boolean;
}

export interface AdmissionDecision {
  verdict: "ACCEPT" | "DEGRADE";
  reasons: WaitReason[];
  reason_codes: WaitCode[];
  missing_fields: string[];
  /** Nothing of the unit's own holds it back, so later units must leave room for it. */
  in_line: boolean;
  needs_usd: number;
  /** When a reason will next pass with no event, if ever. */
  wake_at: string | null;
  actions: Reserve[];
}

/** Only the first two say anything of the agents' health. In `not_run`, no agent was started. */
export type RunOutcome = "succeeded" | "failed" | "quota" | "cancelled" | "not_run";
