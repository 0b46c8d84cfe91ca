import type { Logger } from "pino";
import type { Subject } from "../../model/subject.js";
import { messageOf } from "../../model/user-error.js";
import type { Db } from "../tables.js";
import {
  type ClaimedJob,
  claimJob,
  finishJob,
  parkJob,
  pauseInstallation,
  rescheduleJob,
} from "./job-state.js";
import { RetryLater } from "./retry-later.js";
import type { Turn } from "./turns.js";

const FIRST_BACKOFF_MS = 200;
const LONGEST_BACKOFF_MS = 5_000;
/** Together they span about 36 seconds. */
const MAX_ATTEMPTS = 12;

export interface JobOptions {
  log: Logger;
  handle(subject: Subject): Promise<unknown>;
  /** Called after the last attempt, while no other job for the subject can run. */
  onParked(subject: Subject, error: unknown): Promise<unknown> | undefined;
  maxAttempts?: number;
}

/** Runs a job once and stores what follows. Gives the wait before its next run, if it must wait. */
export async function runTurn(db: Db, turn: Turn, options: JobOptions): Promise<number | null> {
  const job = await claimJob(db, turn);
  if (!job) {
    return null;
  }
  if (job.pausedMs > 0) {
    return postpone(db, turn, job, job.pausedMs);
  }
  try {
    if (job.attempts > (options.maxAttempts ?? MAX_ATTEMPTS)) {
      throw new Error("The worker stopped during this job's last attempt.");
    }
    await options.handle(job.subject);
  } catch (error) {
    return afterFailure(db, turn, job, error, options);
  }
  await finishJob(db, turn);
  return null;
}

async function afterFailure(
  db: Db,
  turn: Turn,
  job: ClaimedJob,
  error: unknown,
  options: JobOptions,
): Promise<number | null> {
  const { subject, attempts } = job;
  const log = options.log.child({ job: turn.key, attempts });
  if (error instanceof RetryLater) {
    log.warn({ delay_ms: error.delayMs }, "An installation is rate limited");
    await pauseInstallation(db, subject.installation_id, error.delayMs);
    return postpone(db, turn, job, error.delayMs);
  }
  if (attempts < (options.maxAttempts ?? MAX_ATTEMPTS)) {
    const delayMs = Math.min(FIRST_BACKOFF_MS * 2 ** (attempts - 1), LONGEST_BACKOFF_MS);
    log.warn({ err: error, delay_ms: delayMs }, "A job failed and will be tried again");
    await rescheduleJob(db, turn, {
      state: "retrying",
      delayMs,
      attempts,
      error: messageOf(error),
    });
    return delayMs;
  }
  log.error({ err: error }, "A job kept failing and is parked");
  try {
    await options.onParked(subject, error);
  } catch (reportError) {
    log.error({ err: reportError }, "Could not report a parked job");
  }
  await parkJob(db, turn, messageOf(error));
  return null;
}

async function postpone(db: Db, turn: Turn, job: ClaimedJob, delayMs: number): Promise<number> {
  await rescheduleJob(db, turn, { state: "waiting", delayMs, attempts: job.attempts - 1 });
  return delayMs;
}
