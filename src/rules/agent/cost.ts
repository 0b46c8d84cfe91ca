import type { Attempt } from "../../model/agent/attempt.js";
import { exact } from "../../model/brakes/money.js";

export interface TotalCost {
  /** Null when no attempt reported a cost. */
  known_usd: number | null;
  /** How many agents ran and reported none. */
  unknown: number;
}

export function totalCost(attempts: readonly Attempt[]): TotalCost {
  const ran = attempts.filter(({ outcome }) => outcome !== null && outcome !== "not_started");
  const known = ran.flatMap(({ cost_usd }) => cost_usd ?? []);
  return {
    known_usd: known.length === 0 ? null : exact(known.reduce((sum, usd) => sum + usd, 0)),
    unknown: ran.length - known.length,
  };
}
