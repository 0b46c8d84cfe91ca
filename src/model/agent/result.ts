import { z } from "zod";

export const RESULT_STATUSES = ["complete", "partial", "blocked"] as const;

export const BLOCKER_CODES = [
  "none",
  "missing_context",
  "missing_credentials",
  "environment_failure",
  "dependency_blocked",
  "quota_limited",
  "runner_failure",
  "timeout",
  "test_failure",
  "manual_intervention_required",
  "fallback_exhausted",
  "invalid_result_contract",
] as const;
export type BlockerCode = (typeof BLOCKER_CODES)[number];

const items = z.array(z.string());

/** What an agent says of its attempt: claims, never evidence. "None" reads as empty or null. */
export const agentResultSchema = z.object({
  status: z.enum(RESULT_STATUSES),
  blocker_code: z.enum(BLOCKER_CODES),
  summary: z.string(),
  done: items,
  blockers: items,
  next_step: z.string().nullable(),
  files_changed: items,
  tests_run: items,
  decisions: items,
  risks: items,
  attempted_approaches: items,
  manual_steps: items,
  question: z.string().nullable(),
  /** As written, one for each line that is not blank or a fence, less its list marker. */
  requests: items,
});
export type AgentResult = z.infer<typeof agentResultSchema>;

/** Each problem is a sentence, fit for a card and for the next attempt's brief. */
export type ResultReading =
  { valid: true; result: AgentResult } | { valid: false; problems: string[] };
