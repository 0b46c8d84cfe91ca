import { z } from "zod";
import { agentResultSchema } from "./result.js";
import { AGENT_OPERATORS } from "./task.js";

/** On a unit, it asks for `Implement`. */
export const AGENT_LABEL = "agent";

/** What the App found of an attempt, which may be far from what the agent says. */
export const attemptOutcomeSchema = z.enum([
  /** The agent said `complete`, and its change passed verification and is in a pull request. */
  "committed",
  /** A plan or a review was taken. */
  "delivered",
  "partial",
  "blocked",
  "question",
  "no_change",
  /** What it handed back failed verification. */
  "refused",
  /** It left no result, or a garbled one. */
  "invalid_result",
  /** It ran out of time, turns or money. */
  "timed_out",
  /** The provider's quota is spent. */
  "quota",
  /** The workflow run gave nothing that counts. */
  "lost",
  /** No agent ran. */
  "not_started",
  /** The plan or the branch changed while it ran. */
  "outdated",
  "cancelled",
]);
export type AttemptOutcome = z.infer<typeof attemptOutcomeSchema>;

/** Something for the next attempt to mend. Each starts an attempt until one is committed with it. */
export const feedbackSchema = z.object({
  key: z.string(),
  kind: z.enum(["evidence", "gate", "conflict", "review", "rejection"]),
  /** One sentence by the App. */
  summary: z.string(),
  /** A log's telling lines, or the words of someone with write access. */
  detail: z.string().nullable(),
});
export type Feedback = z.infer<typeof feedbackSchema>;

const violationSchema = z.object({
  code: z.enum([
    "scope_violation",
    "scope_forbidden",
    "protected_path",
    "unsafe_path",
    "link_leaves_tree",
    "submodule",
    "secret_in_diff",
    "too_large",
    "change_unknown",
    "unguarded",
  ]),
  path: z.string().nullable(),
  message: z.string(),
});
export type Violation = z.infer<typeof violationSchema>;

/** An added line that silences a check. */
const suppressionSchema = z.object({
  kind: z.enum(["lint", "type", "skipped_test"]),
  path: z.string(),
  line: z.number(),
});
export type Suppression = z.infer<typeof suppressionSchema>;

/** A commit that the App made of what an agent handed back. */
const commitSchema = z.object({
  sha: z.string(),
  tree: z.string(),
  branch: z.string(),
  /** By git, whatever the agent says that it changed. */
  paths: z.array(z.string()),
  suppressions: z.array(suppressionSchema),
});
export type AgentCommit = z.infer<typeof commitSchema>;

/** One run of a coding agent on a unit. It is also the OpRun of the same id. */
export const attemptSchema = z.object({
  attempt_id: z.string(),
  unit_number: z.number(),
  /** From 1, among the unit's attempts of every operator. */
  number: z.number(),
  operator: z.enum(AGENT_OPERATORS),
  task_type: z.string(),
  /** Names the label or the command that asked for it. `max_attempts` counts within one round. */
  round: z.string(),
  requested_by: z.string(),
  plan_digest: z.string(),
  /** The comment that approved the plan, where one was needed. */
  approval_id: z.number().nullable(),
  /** The agents to try, in order. */
  chain: z.array(z.string()),
  feedback: z.array(feedbackSchema.omit({ detail: true })),
  start_commit: z.string(),
  /** The branch that it continues, and its tip then. Null when it starts from the default branch. */
  continues: z.object({ branch: z.string(), head: z.string() }).nullable(),
  run_id: z.string(),
  run_url: z.string().nullable(),
  started_at: z.string(),

  state: z.enum(["running", "ended"]),
  /** This and all below are null or empty until it ends. */
  ended_at: z.string().nullable(),
  /** When its workflow run ended, by the clock that dates comments. */
  reported_at: z.string().nullable(),
  outcome: attemptOutcomeSchema.nullable(),
  /** Sentences by the App, in which backticks mark code. */
  detail: z.string().nullable(),
  /** What a person must do before another attempt can help. */
  fix: z.string().nullable(),
  agent: z.string().nullable(),
  skipped: z.array(z.object({ agent: z.string(), reason: z.string() })),
  /** Null is unknown, never free. */
  cost_usd: z.number().nullable(),
  turns: z.number().nullable(),
  guard_denials: z.number().nullable(),
  /** The agent's own account: claims, never evidence. */
  result: agentResultSchema.nullable(),
  violations: z.array(violationSchema),
  /** Stored before the branch is moved, so that a crash can't lead to a second one. */
  commit: commitSchema.nullable(),
  pull_number: z.number().nullable(),
  /** The debug packet that was opened when the work ended with this attempt. */
  packet_number: z.number().nullable(),
});
export type Attempt = z.infer<typeof attemptSchema>;

export const NOT_ENDED = {
  state: "running",
  ended_at: null,
  reported_at: null,
  outcome: null,
  detail: null,
  fix: null,
  agent: null,
  skipped: [],
  cost_usd: null,
  turns: null,
  guard_denials: null,
  result: null,
  violations: [],
  commit: null,
  pull_number: null,
  packet_number: null,
} satisfies Partial<Attempt>;

/** How an attempt came out. What is left out stays as it was. */
export interface Ending extends Partial<Pick<Attempt, keyof typeof NOT_ENDED>> {
  outcome: AttemptOutcome;
  detail: string;
}

const FREE_OUTCOMES: readonly AttemptOutcome[] = ["not_started", "outdated", "cancelled"];

/** Whether it counts towards `max_attempts`: the agent had its chance. */
export function counts({ outcome }: Pick<Attempt, "outcome">): boolean {
  return outcome !== null && !FREE_OUTCOMES.includes(outcome);
}

/** Whether the attempt starts from the default branch again, to redo work that conflicts with it. */
export function isRedo({ continues, start_commit }: Attempt): boolean {
  return continues !== null && continues.head !== start_commit;
}

export function implementing(attempts: readonly Attempt[]): Attempt[] {
  return attempts.filter(({ operator }) => operator === "Implement");
}
