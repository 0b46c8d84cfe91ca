import type { ReviewFacts } from "./facts.js";

/** Less than this is only the time that the App took to look. */
const LEAST_HOLD_MS = 60_000;

export interface Hold {
  code: string;
  /** Summed over the pull requests. Several reasons can hold one at the same time. */
  total_ms: number;
  /** The one held longest comes first. */
  pulls: number[];
}

/** How long each reason kept pull requests from merging in the period, longest first. */
export function holdsOf({ rulings, landed, since, now }: ReviewFacts): Hold[] {
  const ends = new Map(landed.map(({ pull, at }) => [pull, Date.parse(at)]));
  const held = new Map<string, Map<number, number>>();
  for (const { pull, at, reason_codes } of rulings.toReversed()) {
    const end = ends.get(pull) ?? Date.parse(now);
    const ms = end - Math.max(Date.parse(at), Date.parse(since));
    ends.set(pull, Math.min(Date.parse(at), end));
    // A draft waits for its author, and not for the gate.
    if (ms <= 0 || reason_codes.includes("draft")) {
      continue;
    }
    for (const code of new Set(reason_codes)) {
      const byPull = held.get(code) ?? new Map<number, number>();
      held.set(code, byPull.set(pull, (byPull.get(pull) ?? 0) + ms));
    }
  }
  return [...held]
    .map(([code, byPull]) => holdOf(code, byPull))
    .filter(({ total_ms }) => total_ms >= LEAST_HOLD_MS)
    .sort((a, b) => b.total_ms - a.total_ms);
}

function holdOf(code: string, byPull: ReadonlyMap<number, number>): Hold {
  const longestFirst = [...byPull].sort(([, a], [, b]) => b - a);
  return {
    code,
    total_ms: longestFirst.reduce((sum, [, ms]) => sum + ms, 0),
    pulls: longestFirst.map(([pull]) => pull),
  };
}
