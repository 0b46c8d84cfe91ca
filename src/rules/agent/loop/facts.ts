import { z } from "zod";
import { type Attempt, attemptSchema, feedbackSchema } from "../../../model/agent/attempt.js";
import { modeSchema } from "../../../model/mode.js";

const triedSchema = attemptSchema
  .pick({
    number: true,
    round: true,
    plan_digest: true,
    approval_id: true,
    outcome: true,
    detail: true,
    fix: true,
    agent: true,
    pull_number: true,
  })
  .extend({
    skipped: z.array(z.string()),
    feedback_keys: z.array(z.string()),
    /** The tree that it left on the branch, if it left one. */
    tree: z.string().nullable(),
    violations: z.array(z.string()),
  });
export type Tried = z.infer<typeof triedSchema>;

/** As much of an attempt as the loop goes by. None of it is the agent's own account. */
export function triedOf(attempt: Attempt): Tried {
  return triedSchema.parse({
    ...attempt,
    skipped: attempt.skipped.map(({ agent }) => agent),
    feedback_keys: attempt.feedback.map(({ key }) => key),
    tree: attempt.commit?.tree ?? null,
    violations: attempt.violations.map(({ code, path }) => `${code} ${path}`),
  });
}

export const loopFactsSchema = z.object({
  unit: z.object({
    open: z.boolean(),
    complete: z.boolean(),
    has_scope: z.boolean(),
    /** Its labelled mode, if `Implement` is not legal there. */
    illegal_mode: modeSchema.nullable(),
    plan_digest: z.string(),
    /** Only people with write access wrote and edited it. */
    by_writers: z.boolean(),
  }),
  /** Null when the configuration has no `agents:`. */
  agents: z
    .object({ autonomy: z.number(), max_attempts: z.number(), chain: z.array(z.string()) })
    .nullable(),
  /** Null without the label. */
  order: z
    .object({ key: z.string(), login: z.string().nullable(), by_writer: z.boolean() })
    .nullable(),
  /** The latest that has not been withdrawn. `id` is its comment's. */
  approval: z.object({ id: z.number(), login: z.string(), plan_digest: z.string() }).nullable(),
  /** The unit's attempts at `Implement`, in order. One that runs has no outcome. */
  attempts: z.array(triedSchema),
  /** Someone with write access has commented since the latest question. */
  answered: z.boolean(),
  /** The latest that the agent opened. */
  pull: z
    .object({
      number: z.number(),
      state: z.enum(["open", "closed", "merged"]),
      /** Its head is not a commit that the App made. */
      taken_over: z.boolean(),
      /** Somewhere on its branch is a commit that the App did not make. */
      shared: z.boolean(),
      feedback: z.array(feedbackSchema.omit({ detail: true })),
    })
    .nullable(),
});
export type LoopFacts = z.infer<typeof loopFactsSchema>;
export type LoopFeedback = NonNullable<LoopFacts["pull"]>["feedback"][number];

export type LoopAction =
  | { type: "start"; chain: string[]; feedback: LoopFeedback[]; approval_id: number | null }
  | { type: "cancel"; outcome: "cancelled" | "outdated"; why: string }
  | { type: "debug_packet" };

export interface LoopDecision {
  /** ACCEPT: the work goes on. DEGRADE: it waits for a person. REJECT: the agents gave up. */
  verdict: "ACCEPT" | "DEGRADE" | "REJECT";
  reason_codes: [stage: string];
  missing_fields: string[];
  /** Where the work stands, worded as the gate's reasons are. */
  message: string;
  /** Null where the unit's own next move is the right one. */
  next_step: string | null;
  actions: LoopAction[];
}

export function waiting(stage: string, message: string, next_step: string | null): LoopDecision {
  return {
    verdict: "DEGRADE",
    reason_codes: [stage],
    missing_fields: [],
    message,
    next_step,
    actions: [],
  };
}

export function going(stage: string, message: string, next_step: string | null): LoopDecision {
  return { ...waiting(stage, message, next_step), verdict: "ACCEPT" };
}
