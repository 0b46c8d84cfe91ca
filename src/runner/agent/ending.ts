import type { AgentEnding } from "../../model/agent/handback.js";
import type { AgentTask } from "../../model/agent/task.js";
import { MINUTE_MS } from "../../model/config/duration.js";
import { megabytes } from "../../model/limits.js";
import type { Execution } from "../../model/observation.js";
import { timeSpan } from "../../rules/status/wording.js";
import type { Adapter, Report } from "./adapters/adapter.js";
import { RESULT_BYTES } from "./leavings.js";

/** The providers' words for a spent quota. Only an error is searched, never what the model wrote. */
const QUOTA =
  /quota|billing|credit balance|usage limit|rate.?limit|resource.exhausted|too many requests/i;
const QUOTED_CHARACTERS = 500;

export interface Aftermath {
  adapter: Adapter | null;
  execution: Execution;
  report: Report;
  /** Its own account of what went wrong, or the end of its standard error. Redacted. */
  complaint: string;
  guardedCalls: number;
}

export interface Ending {
  ending: AgentEnding;
  problem: string | null;
}

export function endingOf(task: AgentTask, aftermath: Aftermath): Ending {
  const ending = kindOf(task, aftermath);
  const { execution, complaint } = aftermath;
  const quote = complaint === "" ? "" : ` It said: ${complaint.slice(-QUOTED_CHARACTERS)}`;
  const problems: Partial<Record<AgentEnding, string>> = {
    unguarded:
      "The agent used tools, and the guard saw none of them. Install a version of its CLI that runs hooks when headless.",
    timed_out: `The agent was stopped when its timebox of ${timeSpan(task.timebox_minutes * MINUTE_MS)} ran out.`,
    interrupted: JOB_CANCELLED,
    turn_limit: `The agent reached its limit of ${task.max_turns} turns.`,
    spend_limit: `The agent reached its limit of $${task.max_usd}.`,
    quota: `The agent's quota is spent.${quote}`,
    failed: `The agent failed (${execution.signal ?? `exit code ${execution.exit_code}`}).${quote}`,
  };
  return { ending, problem: problems[ending] ?? null };
}

export const JOB_CANCELLED = "The job was cancelled.";
export const ANSWER_TOO_LONG = `The agent's answer is over the limit of ${megabytes(RESULT_BYTES)}.`;

export function isOverTurns(task: AgentTask, adapter: Adapter | null, report: Report): boolean {
  return adapter?.needsStopping === true && (report.turns ?? 0) > task.max_turns;
}

function kindOf(task: AgentTask, aftermath: Aftermath): AgentEnding {
  const { adapter, execution, report, complaint, guardedCalls } = aftermath;
  if (report.toolsRan > 0 && guardedCalls === 0) {
    return "unguarded";
  }
  if (isOverTurns(task, adapter, report)) {
    return "turn_limit";
  }
  if (execution.ending !== "finished") {
    return execution.ending;
  }
  if (adapter === null) {
    return execution.exit_code === 0 ? "finished" : "failed";
  }
  const told = adapter.exitCodes?.[execution.exit_code ?? 0] ?? report.ending ?? "failed";
  if (told === "failed" || (told === "finished" && execution.exit_code !== 0)) {
    return QUOTA.test(complaint) ? "quota" : "failed";
  }
  return told;
}
