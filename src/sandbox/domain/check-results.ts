import type { CheckRun, CheckSuite, CommitStatus, Repository } from "../state.js";

/** Worst first. The last three pass. */
const CONCLUSIONS = [
  "action_required",
  "cancelled",
  "timed_out",
  "failure",
  "stale",
  "success",
  "neutral",
  "skipped",
];
const PASSING = CONCLUSIONS.slice(-3);

export type Outcome = "success" | "failure" | "pending";

/** Of one App's runs with one name, only the newest counts. Oldest first. */
export function latestCheckRuns(repo: Repository, sha: string): CheckRun[] {
  const runs = repo.checkRuns.filter((run) => run.suite.sha === sha);
  return [...new Map(runs.map((run) => [`${run.suite.id} ${run.name}`, run])).values()].sort(
    (a, b) => a.id - b.id,
  );
}

export function latestStatuses(repo: Repository, sha: string): CommitStatus[] {
  const statuses = repo.statuses.filter((status) => status.sha === sha);
  return [...new Map(statuses.map((status) => [status.context.toLowerCase(), status])).values()];
}

export function runOutcome({ conclusion }: CheckRun): Outcome {
  if (conclusion === null) {
    return "pending";
  }
  return PASSING.includes(conclusion) ? "success" : "failure";
}

const STATUS_OUTCOMES = {
  success: "success",
  pending: "pending",
  failure: "failure",
  error: "failure",
} as const;

export function statusOutcome({ state }: CommitStatus): Outcome {
  return STATUS_OUTCOMES[state];
}

/** With nothing to go on, it is pending. */
export function worstOutcome(outcomes: Outcome[]): Outcome {
  if (outcomes.includes("failure")) {
    return "failure";
  }
  return outcomes.length === 0 || outcomes.includes("pending") ? "pending" : "success";
}

export function suiteRuns(repo: Repository, suite: CheckSuite): CheckRun[] {
  return latestCheckRuns(repo, suite.sha).filter((run) => run.suite === suite);
}

export function suiteResult(
  repo: Repository,
  suite: CheckSuite,
): Pick<CheckRun, "status" | "conclusion"> {
  const runs = suiteRuns(repo, suite);
  if (suite.rerequested || runs.every((run) => run.status === "queued")) {
    return { status: "queued", conclusion: null };
  }
  if (runs.some((run) => run.status !== "completed")) {
    return { status: "in_progress", conclusion: null };
  }
  const conclusion = CONCLUSIONS.find((name) => runs.some((run) => run.conclusion === name));
  return {
    status: "completed",
    conclusion: conclusion === "skipped" ? "neutral" : (conclusion ?? null),
  };
}
