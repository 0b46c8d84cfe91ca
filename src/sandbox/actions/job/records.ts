import type { Job } from "../workflow/schema.js";

export type Result = "success" | "failure" | "cancelled" | "skipped";

export interface LogLine {
  kind: "output" | "heading" | "error" | "warning" | "notice";
  text: string;
}

export interface StepRecord {
  name: string;
  /** Null while it runs. */
  conclusion: Result | null;
  started_at: string;
  completed_at: string | null;
  log: LogLine[];
  /** Markdown, from GITHUB_STEP_SUMMARY. */
  summary: string;
}

export interface JobRecord {
  id: number;
  /** Its key under `jobs` in the workflow file. */
  key: string;
  name: string;
  labels: string[];
  status: "queued" | "in_progress" | "completed";
  conclusion: Result | null;
  /** What `needs` and the run see: `continue-on-error` turns a failure into a success. */
  result: Result | null;
  created_at: string;
  started_at: string | null;
  completed_at: string | null;
  steps: StepRecord[];
  outputs: Record<string, string>;
}

export function newJobRecord(id: number, key: string, job: Job, now: string): JobRecord {
  return {
    id,
    key,
    name: key,
    labels: [job["runs-on"]].flat().filter((label) => typeof label === "string"),
    status: "queued",
    conclusion: null,
    result: null,
    created_at: now,
    started_at: null,
    completed_at: null,
    steps: [],
    outputs: {},
  };
}

export function addStepRecord(job: JobRecord, name: string, now: string): StepRecord {
  const step = {
    name,
    conclusion: null,
    started_at: now,
    completed_at: null,
    log: [],
    summary: "",
  };
  job.steps.push(step);
  return step;
}

/** Shows an error that no step of the workflow caused. */
export function recordFailure(job: JobRecord, message: string, now: string): void {
  const step =
    job.steps.find(({ conclusion }) => conclusion === null) ??
    addStepRecord(job, job.steps.length === 0 ? "Set up job" : "Complete job", now);
  step.log.push({ kind: "error", text: message });
  step.conclusion = "failure";
  step.completed_at = now;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
