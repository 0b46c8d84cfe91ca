import type { AdmissionFacts, Candidate, Charge, Limits } from "../../model/brakes/admission.js";
import type { Breaker } from "../../model/brakes/breaker.js";
import type { Pause } from "../../model/brakes/pause.js";
import { DAY_MS } from "../../model/config/duration.js";
import type { Config } from "../../model/config/schema.js";

export interface Waiter {
  candidate: Candidate;
  in_line: boolean;
  needs_usd: number;
}

/** All that bears on any admission in a repository. */
export interface BrakeState {
  limits: Limits;
  /** Widest first. */
  pauses: readonly Pause[];
  breaker: Breaker;
  charges: readonly Charge[];
  now: string;
}

/** Null for a configuration with no `agents:`. */
export function limitsOf(config: Config | null): Limits | null {
  if (!config?.agents) {
    return null;
  }
  const { max_attempts, concurrency, budgets, quiet_windows } = config.agents;
  return { timezone: config.timezone, max_attempts, concurrency, budgets, quiet_windows };
}

export function admissionFacts(
  { limits, pauses, breaker, charges, now }: BrakeState,
  candidate: Candidate,
  earlier: readonly Waiter[],
): AdmissionFacts {
  const dayStart = Date.parse(now) - DAY_MS;
  return {
    candidate,
    limits,
    pause: pauseOver(pauses, candidate.unit),
    breaker,
    charges: charges.filter(
      ({ unit, running, started_at }) =>
        running || unit === candidate.unit || Date.parse(started_at) > dayStart,
    ),
    ahead: earlier
      .filter(({ in_line }) => in_line)
      .map(({ candidate: { unit, globs }, needs_usd }) => ({ unit, globs, needs_usd })),
    now,
  };
}

/** The widest that covers a unit, or with null the repository. */
export function pauseOver(pauses: readonly Pause[], unit: number | null): Pause | null {
  return pauses.find((pause) => pause.unit === null || pause.unit === unit) ?? null;
}
