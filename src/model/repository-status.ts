import { z } from "zod";
import { verdictSchema } from "./gate/facts.js";
import { statusSchema } from "./status.js";

/** Most pressing first. */
export const ATTENTION_CODES = [
  "app_removed",
  "job_parked",
  "config_invalid",
  "not_configured",
  "endpoint_failing",
  "run_lost",
  "breaker_open",
  "agents_paused",
  "request_waiting",
  "agent_question",
  "agent_waiting",
  "agent_budget_spent",
  "pull_rejected",
  "pull_waiting",
  "check_in_overdue",
] as const;

const attentionSchema = z.object({
  code: z.enum(ATTENTION_CODES),
  /** Such as `pull:12`, `endpoint:build` or `project:wiki`. Null for the whole repository. */
  subject: z.string().nullable(),
  message: z.string(),
  next_step: z.string(),
});
export type Attention = z.infer<typeof attentionSchema>;

const allowedActionSchema = z.object({
  /** The `operationId` in the OpenAPI document. */
  action: z.string(),
  subject: z.string(),
  method: z.enum(["GET", "POST"]),
  path: z.string(),
  body: z.record(z.string(), z.string()).nullable(),
});
export type AllowedAction = z.infer<typeof allowedActionSchema>;

const openPullSchema = z.object({
  number: z.number(),
  url: z.string(),
  head: z.string(),
  /** Null until this head is judged. */
  verdict: verdictSchema.nullable(),
  /** Of that decision, in the ledger. */
  sequence: z.number().nullable(),
  /** Evidence is on its way. */
  running: z.boolean(),
  /** Its first reason. */
  reason: z.object({ code: z.string(), message: z.string(), next_step: z.string() }).nullable(),
});
export type PullStatus = z.infer<typeof openPullSchema>;

export const repositoryStatusSchema = z.object({
  repository: z.string(),
  timestamp: z.string(),
  /** The worst of its projects'. Null when it has none. */
  status: statusSchema.nullable(),
  projects: z.array(z.object({ project_id: z.string(), status: statusSchema })),
  pulls: z.array(openPullSchema),
  /** What will not get better by waiting. Empty when nothing needs anyone. */
  attention: z.array(attentionSchema),
  /** The calls that this caller may make, and that have something to act on now. */
  allowed_actions: z.array(allowedActionSchema),
});
export type RepositoryStatus = z.infer<typeof repositoryStatusSchema>;
