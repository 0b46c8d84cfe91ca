import { onAbort } from "../job/abort.js";
import type { JobOrder, RunContexts } from "../job/job-state.js";
import {
  type JobRecord,
  messageOf,
  newJobRecord,
  type Result,
  recordFailure,
} from "../job/records.js";
import { runJob } from "../job/run-job.js";
import { holds, interpolate, type Scope } from "../workflow/expressions.js";
import type { Job, Workflow } from "../workflow/schema.js";
import { ConcurrencyGroups, type Turn } from "./concurrency.js";
import { conclusionOf, statusAfter } from "./results.js";
import type { Attempt, Run } from "./run.js";
import { RunnerPool } from "./runner-pool.js";

const JOBS_AT_ONCE = 4;

export type RunEvent = "requested" | "in_progress" | "completed";

/** What a job may use while it runs. */
export type JobAccess = Pick<
  JobOrder,
  "repository" | "token" | "secrets" | "runtimeEnv" | "keepArtifact"
> & {
  revoke(): void;
};

/** What the scheduler needs from the rest of GitHub. */
export interface SchedulerHost {
  now(): string;
  nextId(): number;
  contexts(run: Run): RunContexts;
  grantAccess(run: Run, job: Job): JobAccess;
  announce(event: RunEvent, run: Run): void;
}

interface Execution {
  run: Run;
  attempt: Attempt;
  workflow: Workflow;
  contexts: RunContexts;
}

/** Takes a run from `requested` to `completed`. */
export class Scheduler {
  readonly #groups = new ConcurrencyGroups();
  readonly #pool = new RunnerPool(JOBS_AT_ONCE);

  constructor(private readonly host: SchedulerHost) {}

  /** Carries out the run's newest attempt. */
  async execute(run: Run): Promise<void> {
    const [attempt] = run.attempts;
    const contexts = this.host.contexts(run);
    const turn = this.#enqueue(run, attempt, { contexts: { ...contexts } });
    if (attempt.number === 1) {
      this.host.announce("requested", run);
    }
    if (turn === null || run.definition === null) {
      this.#complete(run, "startup_failure");
      return;
    }
    await turn.ready;
    if (!attempt.cancel.signal.aborted) {
      attempt.status = "queued";
      await this.#runJobs({ run, attempt, workflow: run.definition, contexts });
    }
    this.#complete(run, conclusionOf(attempt));
    turn.leave();
  }

  /** Null if the run cannot start. */
  #enqueue(run: Run, attempt: Attempt, scope: Scope): Turn | null {
    if (run.definition === null) {
      attempt.notes.push(...run.problems.map((problem) => `Invalid workflow file: ${problem}`));
      return null;
    }
    try {
      run.title = interpolate(run.definition["run-name"], scope).trim() || run.workflow.name;
      const turn = this.#groups.join(run.definition.concurrency, scope, attempt.cancel);
      attempt.status = turn.pending ? "pending" : "queued";
      return turn;
    } catch (error) {
      attempt.notes.push(`The workflow is not valid: ${messageOf(error)}`);
      return null;
    }
  }

  #complete(run: Run, conclusion: Attempt["conclusion"]): void {
    const [attempt] = run.attempts;
    if (attempt.cancel.signal.aborted) {
      attempt.notes.push(messageOf(attempt.cancel.signal.reason));
    }
    attempt.status = "completed";
    attempt.conclusion = conclusion;
    attempt.updatedAt = this.host.now();
    this.host.announce("completed", run);
  }

  async #runJobs(execution: Execution): Promise<void> {
    const started = new Map<string, Promise<JobRecord>>();
    const { jobs } = execution.workflow;
    const start = (key: string, job: Job): Promise<JobRecord> => {
      const needed = Object.entries(jobs).filter(([other]) => job.needs.includes(other));
      const finished =
        started.get(key) ??
        Promise.all(needed.map((entry) => start(...entry))).then((needs) =>
          this.#settleJob(execution, key, job, needs),
        );
      started.set(key, finished);
      return finished;
    };
    await Promise.all(Object.entries(jobs).map((entry) => start(...entry)));
  }

  async #settleJob(
    execution: Execution,
    key: string,
    job: Job,
    needs: JobRecord[],
  ): Promise<JobRecord> {
    const { attempt } = execution;
    const record = newJobRecord(this.host.nextId(), key, job, this.host.now());
    attempt.jobs.push(record);
    const contexts = {
      ...execution.contexts,
      needs: Object.fromEntries(
        needs.map(({ key, result, outputs }) => [key, { result, outputs }]),
      ),
    };
    const scope = {
      contexts: { ...contexts, strategy: {}, matrix: null },
      status: statusAfter(needs, attempt),
    };
    let tolerated = false;
    try {
      record.name = interpolate(job.name, scope) || key;
      tolerated = interpolate(job["continue-on-error"], scope) === "true";
      record.conclusion = holds(job.if, scope)
        ? await this.#queueJob(execution, { job, record, contexts }, scope)
        : "skipped";
    } catch (error) {
      record.conclusion = "failure";
      recordFailure(record, messageOf(error), this.host.now());
    }
    record.result = tolerated && record.conclusion === "failure" ? "success" : record.conclusion;
    record.status = "completed";
    record.completed_at = this.host.now();
    return record;
  }

  async #queueJob(
    execution: Execution,
    order: Pick<JobOrder, "job" | "record" | "contexts">,
    scope: Scope,
  ): Promise<Result> {
    const { attempt } = execution;
    const outlivesCancellation = holds(order.job.if, { ...scope, status: "cancelled" });
    const cancel = new AbortController();
    const cancelled = cancel.signal;
    const { signal } = outlivesCancellation ? attempt.kill : attempt.cancel;
    const turn = this.#groups.join(order.job.concurrency, scope, cancel);
    const release = onAbort(signal, () => cancel.abort(signal.reason));
    try {
      await turn.ready;
      const result = await this.#pool.use(cancelled, () =>
        this.#startJob(execution, { ...order, cancelled }),
      );
      return result ?? "cancelled";
    } finally {
      release();
      turn.leave();
    }
  }

  async #startJob(
    { run, attempt, workflow }: Execution,
    order: Pick<JobOrder, "job" | "record" | "contexts" | "cancelled">,
  ): Promise<Result> {
    const { host } = this;
    order.record.status = "in_progress";
    order.record.started_at = host.now();
    if (attempt.status !== "in_progress") {
      attempt.status = "in_progress";
      attempt.updatedAt = host.now();
      host.announce("in_progress", run);
    }
    const { revoke, ...access } = host.grantAccess(run, order.job);
    try {
      return await runJob({
        ...order,
        ...access,
        workflow,
        killed: attempt.kill.signal,
        now: host.now,
      });
    } finally {
      revoke();
    }
  }
}
