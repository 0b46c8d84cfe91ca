import { counts } from "../../../model/agent/attempt.js";
import { counted } from "../../status/wording.js";
import { nextChain } from "./chain.js";
import { type LoopDecision, type LoopFacts, type Tried, waiting } from "./facts.js";

const AGAIN = "then comment `/run Implement` for a new round";

/** Why a round gets no further attempt, though its work is not done. Null while it may go on. */
export function reasonToGiveUp(
  { max_attempts, chain }: NonNullable<LoopFacts["agents"]>,
  round: readonly Tried[],
): LoopDecision | null {
  const made = round.filter(counts);
  if (made.filter(({ outcome }) => outcome === "no_change").length >= 2) {
    return gaveUp(
      "no_change",
      "Two attempts changed nothing.",
      `See whether the work is done already. If not, say in the unit what must change, ${AGAIN}.`,
    );
  }
  if (repeatsItself(made)) {
    return gaveUp(
      "repeating",
      "The latest attempt repeated an earlier one.",
      `Finish the work by hand, or mend the unit's objective or scope, ${AGAIN}.`,
    );
  }
  if (made.length > 0 && nextChain(chain, round).length === 0) {
    return gaveUp(
      "fallback_exhausted",
      "No agent of the chain is left to hand over to (`fallback_exhausted`).",
      `Clear what stopped the last attempt, ${AGAIN}.`,
    );
  }
  if (made.length >= max_attempts) {
    return gaveUp(
      "max_attempts",
      `It has had ${counted(made.length, "attempt")}, which is all that \`max_attempts\` allows.`,
      `Finish the work by hand, or cut the unit smaller, ${AGAIN}.`,
    );
  }
  return null;
}

/** It came back to a tree that it had left, or one agent was refused twice for the very same. */
function repeatsItself(made: readonly Tried[]): boolean {
  const latest = made.at(-1);
  return made.slice(0, -1).some(({ tree, agent, violations }) => {
    const sameRefusal = violations.length > 0 && violations.join() === latest?.violations.join();
    return (tree !== null && tree === latest?.tree) || (sameRefusal && agent === latest?.agent);
  });
}

function gaveUp(stage: string, why: string, step: string): LoopDecision {
  const decision = waiting(stage, `The agent has stopped. ${why}`, step);
  return { ...decision, verdict: "REJECT", actions: [{ type: "debug_packet" }] };
}
