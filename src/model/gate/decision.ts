import { z } from "zod";
import { LANES } from "../config/gate.js";
import { endpointResultSchema } from "../result.js";
import { variantSchema, verdictSchema } from "./facts.js";
import { reasonSchema } from "./reasons.js";

/** Raised whenever the same facts and policy could give another decision, so a replay can tell. */
export const VERIFIER_VERSION = "1";

export const gateActionSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("dispatch"),
    variant: variantSchema,
    endpoint_ids: z.array(z.string()),
  }),
  z.object({
    type: z.literal("merge"),
    method: z.enum(["merge", "squash", "rebase"]),
    head: z.string(),
  }),
]);
export type GateAction = z.infer<typeof gateActionSchema>;

/** Where one version of one endpoint stands on this commit. */
export const endpointRowSchema = z.object({
  endpoint_id: z.string(),
  variant: variantSchema,
  state: z.enum([
    "passed",
    "weak",
    "failed",
    "stale",
    "running",
    "missing",
    "invalid",
    "not_authorized",
  ]),
  /** Why it is in that state, where there is something to say. */
  why: z.string().nullable(),
  /** Why a state other than `passed` gives no reason of its own. */
  excused: z.enum(["allow_warn", "preexisting", "superseded"]).nullable(),
  failing_on_base: z.boolean(),
  /** The other commit whose evidence stands for this one. */
  reused_from: z.string().nullable(),
  run_url: z.string().nullable(),
  artifact_url: z.string().nullable(),
  /** Null too for a check that another App runs. */
  result: endpointResultSchema.nullable(),
  log_excerpt: z.string().nullable(),
});
export type EndpointRow = z.infer<typeof endpointRowSchema>;

/** The best word that one person has given. */
export const approvalRowSchema = z.object({
  login: z.string(),
  url: z.string(),
  /** The commit that they approved. */
  head: z.string(),
  state: z.enum(["counts", "lapsed", "withdrawn", "ignored"]),
  why: z.string().nullable(),
});
export type ApprovalRow = z.infer<typeof approvalRowSchema>;

export const decisionSchema = z.object({
  verdict: verdictSchema,
  lane: z.enum(LANES),
  /** The first one's next step is the most useful thing to do now. Empty on ACCEPT. */
  reasons: z.array(reasonSchema),
  missing_fields: z.array(z.string()),
  actions: z.array(gateActionSchema),
  /** Evidence is on its way, so the decision will change with nobody's help. */
  running: z.boolean(),
  /** When evidence in use goes stale. */
  wake_at: z.string().nullable(),
  /** The reasons that an override lifted. */
  overridden: z.array(reasonSchema),
  override: z.object({ login: z.string(), url: z.string(), text: z.string() }).nullable(),
  endpoints: z.array(endpointRowSchema),
  approvals_needed: z.number(),
  approvals: z.array(approvalRowSchema),
});
export type Decision = z.infer<typeof decisionSchema>;
