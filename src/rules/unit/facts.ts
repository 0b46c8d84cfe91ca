import { z } from "zod";
import { labelActionSchema } from "../../model/field.js";
import { verdictSchema } from "../../model/gate/facts.js";
import { stateReasonSchema } from "../../model/issue.js";
import { statusSchema } from "../../model/status.js";
import { UNIT_STATES, unitSchema } from "../../model/unit.js";

const linkedPullSchema = z.object({
  number: z.number(),
  url: z.string(),
  title: z.string(),
  state: z.enum(["open", "merged", "closed"]),
  /** Whether merging it closes the unit. */
  closes: z.boolean(),
  /** The gate's last verdict, and its next step as plain text. */
  verdict: verdictSchema.nullable(),
  next_step: z.string().nullable(),
  evidence: z.array(
    z.object({
      endpoint_id: z.string(),
      status: statusSchema,
      run_url: z.string().nullable(),
      commit: z.string(),
    }),
  ),
});
export type LinkedPull = z.infer<typeof linkedPullSchema>;

export const unitFactsSchema = z.object({
  unit: unitSchema,
  labels: z.array(z.string()),
  state_reason: stateReasonSchema.nullable(),
  created_at: z.string(),
  /** One for each of `unit.depends_on`. One that is left out counts as open. */
  dependencies: z.array(z.object({ number: z.number(), open: z.boolean() })),
  pulls: z.array(linkedPullSchema),
  /** Accepted `/evidence` comments: how many, and their addresses. */
  attestations: z.object({ count: z.number(), links: z.array(z.string()) }),
  waiting_on_wip_cap: z.boolean(),
  /** `stands` is whether it was given for the present plan digest. */
  plan_approval: z.object({ login: z.string(), stands: z.boolean() }).nullable(),
  frontier: z
    .object({
      status: statusSchema,
      endpoints: z.array(
        z.object({
          endpoint_id: z.string(),
          status: statusSchema,
          /** Plain text that does not change with the time. */
          reason: z.string().nullable(),
          run_url: z.string().nullable(),
        }),
      ),
    })
    .nullable(),
  promotion: z.object({
    times_reopened: z.number(),
    /** The most distinct days on which any one operator ran for this unit. */
    operator_days: z.number(),
    sub_issues: z.number(),
    dependants: z.number(),
  }),
  now: z.string(),
});
export type UnitFacts = z.infer<typeof unitFactsSchema>;

export const unitDecisionSchema = z.object({
  verdict: z.enum(["ACCEPT", "DEGRADE"]),
  state: z.enum(UNIT_STATES),
  /** True for "done, unproven": closed as completed with no merged evidence and no attestation. */
  unproven: z.boolean(),
  missing_fields: z.array(z.string()),
  next_move: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("answer_questions"), count: z.number() }),
    z.object({ kind: z.literal("wait_for_dependencies"), numbers: z.array(z.number()) }),
    z.object({ kind: z.literal("remove_blocked_label") }),
    z.object({ kind: z.literal("wait_for_wip_cap") }),
    z.object({ kind: z.literal("merge_pull"), number: z.number() }),
    z.object({ kind: z.literal("advance_pull"), number: z.number(), step: z.string() }),
    z.object({ kind: z.literal("follow_pointer"), pointer: z.string() }),
    z.object({ kind: z.literal("attest") }),
    z.object({ kind: z.literal("none") }),
  ]),
  promotion: z.object({
    suggested: z.boolean(),
    signals: z.array(
      z.enum(["outlived_horizon", "needs_cadence", "needs_operators", "has_dependants"]),
    ),
  }),
  /** When the decision will next change with no event, if ever. */
  wake_at: z.string().nullable(),
  actions: z.array(labelActionSchema),
});
export type UnitDecision = z.infer<typeof unitDecisionSchema>;
