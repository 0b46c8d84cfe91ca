import type { RunOutcome } from "../../model/brakes/admission.js";
import { type Breaker, CLOSED_BREAKER } from "../../model/brakes/breaker.js";
import { HOUR_MS, MINUTE_MS } from "../../model/config/duration.js";
import { timeAfter } from "../../model/time.js";

const RUNS_WATCHED = 5;
const FAILURES_TO_OPEN = 4;
const FIRST_COOL_DOWN_MS = 15 * MINUTE_MS;
/** Each trial costs some unit an attempt, so they grow rarer. */
const LONGEST_COOL_DOWN_MS = 2 * HOUR_MS;

export interface EndedRun {
  outcome: RunOutcome;
  trial: boolean;
}

export function nextBreaker(breaker: Breaker, { outcome, trial }: EndedRun, now: string): Breaker {
  if (outcome !== "succeeded" && outcome !== "failed") {
    return breaker;
  }
  if (breaker.open === null) {
    const failures = [...breaker.failures, outcome === "failed"].slice(-RUNS_WATCHED);
    const trips = failures.filter(Boolean).length >= FAILURES_TO_OPEN;
    return { failures, open: trips ? opened(now, 0, now) : null };
  }
  // A run that began before it opened says nothing of whether the cause has passed.
  if (!trial) {
    return breaker;
  }
  const { since, failed_trials } = breaker.open;
  return outcome === "succeeded"
    ? CLOSED_BREAKER
    : { ...breaker, open: opened(since, failed_trials + 1, now) };
}

function opened(since: string, failed_trials: number, now: string): Breaker["open"] {
  const coolDownMs = Math.min(FIRST_COOL_DOWN_MS * 2 ** failed_trials, LONGEST_COOL_DOWN_MS);
  return { since, failed_trials, trial_at: timeAfter(now, coolDownMs) };
}
