import { MINUTE_MS } from "../../model/config/duration.js";
import type { Status } from "../../model/status.js";

/** One result of one endpoint, on one pull request or on the default branch. */
export interface Attempt {
  commit: string;
  status: Status;
  finished_at: string;
}

const FAILED_HEADS = 3;
const STUCK_MS = 40 * MINUTE_MS;
const DEFAULT_BRANCH_FAILURES = 2;

/** Whether the App opens a debug packet by itself. The attempts may come in any order. */
export function shouldDraftPacket(
  attempts: readonly Attempt[],
  where: "pull" | "default_branch",
): boolean {
  const failures = latestFailures(attempts);
  if (where === "default_branch") {
    return failures.length >= DEFAULT_BRANCH_FAILURES;
  }
  const heads = new Set(failures.map(({ commit }) => commit));
  return heads.size >= FAILED_HEADS && spanMs(failures) >= STUCK_MS;
}

/** The failures since the last result that was not one, oldest first. */
function latestFailures(attempts: readonly Attempt[]): Attempt[] {
  const ended = attempts
    .filter(({ status }) => status !== "FAIL")
    .reduce((latest, attempt) => Math.max(latest, timeOf(attempt)), Number.NEGATIVE_INFINITY);
  return attempts
    .filter((attempt) => timeOf(attempt) > ended)
    .sort((a, b) => timeOf(a) - timeOf(b));
}

function spanMs(attempts: readonly Attempt[]): number {
  const [first, last] = [attempts.at(0), attempts.at(-1)];
  return first === undefined || last === undefined ? 0 : timeOf(last) - timeOf(first);
}

function timeOf(attempt: Attempt): number {
  return Date.parse(attempt.finished_at);
}
