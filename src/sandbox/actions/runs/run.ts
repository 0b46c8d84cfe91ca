import { fullName } from "../../json/repository.js";
import type { Actor, Repository } from "../../state.js";
import type { JobRecord, Result } from "../job/records.js";
import type { InputValues } from "../workflow/inputs.js";
import type { Workflow } from "../workflow/schema.js";

export interface WorkflowIdentity {
  id: number;
  path: string;
  name: string;
}

export interface Attempt {
  number: number;
  status: "pending" | "queued" | "in_progress" | "completed";
  conclusion: Result | "startup_failure" | null;
  triggeredBy: Actor;
  startedAt: string;
  updatedAt: string;
  jobs: JobRecord[];
  /** Why it did not start, or was cancelled. */
  notes: string[];
  cancel: AbortController;
  kill: AbortController;
}

export interface Run {
  id: number;
  number: number;
  repo: Repository;
  checkSuiteId: number;
  workflow: WorkflowIdentity;
  /** Null if the file is invalid, and then `problems` says why. */
  definition: Workflow | null;
  problems: string[];
  title: string;
  /** The full name of the branch or tag that was dispatched, and its tip at the time. */
  ref: string;
  sha: string;
  inputs: InputValues;
  actor: Actor;
  createdAt: string;
  /** Newest first. */
  attempts: [Attempt, ...Attempt[]];
}

export function newAttempt(number: number, triggeredBy: Actor, now: string): Attempt {
  return {
    number,
    status: "queued",
    conclusion: null,
    triggeredBy,
    startedAt: now,
    updatedAt: now,
    jobs: [],
    notes: [],
    cancel: new AbortController(),
    kill: new AbortController(),
  };
}

/** `force` also stops the jobs and steps that say `if: always()`. */
export function cancelAttempt(attempt: Attempt, reason: string, force: boolean): void {
  if (force) {
    attempt.kill.abort(new Error(reason));
  }
  attempt.cancel.abort(new Error(reason));
}

export function refName(run: Run): string {
  return run.ref.replace(/^refs\/(heads|tags)\//, "");
}

/** Relative to the sandbox's address. */
export function runPath(run: Run): string {
  return `/${fullName(run.repo)}/actions/runs/${run.id}`;
}
