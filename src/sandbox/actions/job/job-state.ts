import type { Scope } from "../workflow/expressions.js";
import type { Job, Workflow } from "../workflow/schema.js";
import type { JobLog } from "./log.js";
import type { JobRecord, Result } from "./records.js";
import type { JobRepository } from "./step-context.js";
import type { Workspace } from "./workspace.js";

export interface RunContexts {
  github: Record<string, unknown> & { event: unknown };
  inputs: Record<string, unknown>;
  vars: Record<string, string>;
}

/** What a runner is handed when it takes a job. */
export interface JobOrder {
  workflow: Workflow;
  job: Job;
  /** Filled in as the job goes. */
  record: JobRecord;
  contexts: RunContexts & { needs: Record<string, unknown> };
  repository: JobRepository;
  token: string;
  /** A step gets one only where the workflow names it. */
  secrets: Record<string, string>;
  runtimeEnv: Record<string, string>;
  keepArtifact(name: string, zip: Buffer): void;
  /** Asks the job to stop. Steps with `if: always()` still run. */
  cancelled: AbortSignal;
  /** Stops it outright. */
  killed: AbortSignal;
  now(): string;
}

/** What one step leaves for the next. */
export interface JobState {
  order: JobOrder;
  workspace: Workspace;
  log: JobLog;
  /** The order was cancelled, or the job's time is up. */
  cancelled: AbortSignal;
  killed: AbortSignal;
  failed: boolean;
  /** Every context but `env`, `steps` and `job`, which change. */
  contexts: Record<string, unknown>;
  /** The machine's and the runner's variables, which the `env` context leaves out. */
  baseEnv: Record<string, string>;
  env: Record<string, string>;
  paths: string[];
  steps: Record<string, { outputs: Record<string, string>; outcome: Result; conclusion: Result }>;
}

export function jobStatus({ cancelled, killed, failed }: JobState): Exclude<Result, "skipped"> {
  if (cancelled.aborted || killed.aborted) {
    return "cancelled";
  }
  return failed ? "failure" : "success";
}

export function scopeOf(state: JobState, env: Record<string, string> = state.env): Scope {
  const status = jobStatus(state);
  return { status, contexts: { ...state.contexts, env, steps: state.steps, job: { status } } };
}
