import type { AttemptOutcome } from "../../../model/agent/attempt.js";
import type { Tried } from "./facts.js";

/** After these the same agent goes on. After any other, the next in the chain has its turn. */
const KEEPS_TURN: readonly (AttemptOutcome | null)[] = [
  "committed",
  "question",
  "outdated",
  "cancelled",
];

/** After these an agent is not tried again until something has moved. */
const GIVES_UP: readonly (AttemptOutcome | null)[] = [
  "partial",
  "blocked",
  "invalid_result",
  "timed_out",
  "quota",
];

/** The agents for a round's next attempt, in order. Empty when each has given up or is absent. */
export function nextChain(chain: readonly string[], round: readonly Tried[]): string[] {
  const sinceProgress = round.slice(round.findLastIndex(madeProgress) + 1);
  const spent = sinceProgress.flatMap((tried) => [
    ...tried.skipped,
    ...(GIVES_UP.includes(tried.outcome) ? [tried.agent] : []),
  ]);
  const latest = round.findLast(({ agent }) => agent !== null);
  const position = chain.indexOf(latest?.agent ?? "");
  const first =
    position === -1 ? 0 : position + (KEEPS_TURN.includes(latest?.outcome ?? null) ? 0 : 1);
  return [...chain.slice(first), ...chain.slice(0, first)].filter((name) => !spent.includes(name));
}

/** An agent that is blocked stays so, however much it got done first. */
function madeProgress({ outcome, tree }: Tried): boolean {
  return (
    outcome === "committed" || outcome === "question" || (outcome === "partial" && tree !== null)
  );
}
