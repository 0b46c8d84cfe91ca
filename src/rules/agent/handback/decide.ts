import type { AttemptOutcome, Violation } from "../../../model/agent/attempt.js";
import { sortedSet } from "../../gate/order.js";
import { quote, sentence } from "../../gate/words.js";
import type { HandbackFacts } from "./facts.js";
import { violationsOf } from "./violations.js";

/** Enough to act on. The ledger's facts give the rest. */
const MOST_VIOLATIONS = 50;

export interface HandbackDecision {
  /** ACCEPT: it goes to the gate. DEGRADE: the work is not done. REJECT: it broke a rule. */
  verdict: "ACCEPT" | "DEGRADE" | "REJECT";
  outcome: AttemptOutcome;
  detail: string;
  violations: Violation[];
  reason_codes: string[];
  missing_fields: string[];
  actions: { type: "commit" | "open_pull" }[];
}

/** What becomes of the change that an agent handed back. Its own account can hold it back, and no more. */
export function decideHandback(facts: HandbackFacts): HandbackDecision {
  const violations = violationsOf(facts);
  if (violations.length > 0) {
    return {
      ...ended("refused", "Its change broke the rules, so nothing was committed."),
      verdict: "REJECT",
      violations: violations.slice(0, MOST_VIOLATIONS),
      reason_codes: sortedSet(violations.map(({ code }) => code)),
    };
  }
  const { ending, claim } = facts;
  const problem = sentence(facts.problem ?? "It did not finish");
  if (ending === "quota") {
    return ended("quota", `${problem} Nothing was committed.`);
  }
  const ranOut = ending === "turn_limit" || ending === "spend_limit";
  if (ending === "timed_out" || (ranOut && claim === null)) {
    return ended("timed_out", `${problem} Nothing was committed.`);
  }
  if (claim === null) {
    const causes = [
      ...(ending === "finished" ? [] : [problem]),
      ...facts.result_problems.slice(0, 3).map(sentence),
    ];
    const detail = `${causes.join(" ")} That breaks the result contract (\`invalid_result_contract\`), so nothing was committed.`;
    return { ...ended("invalid_result", detail), verdict: "REJECT" };
  }
  const isComplete = claim.status === "complete" && !claim.asks && ending === "finished";
  return isComplete ? complete(facts) : unfinished(facts, claim);
}

function complete(facts: HandbackFacts): HandbackDecision {
  if (!hasChange(facts) && !facts.unproposed_work) {
    return ended("no_change", "It said that the work is complete, and changed nothing.");
  }
  return {
    ...ended("committed", "Its change is within scope, and went to the gate."),
    verdict: "ACCEPT",
    actions: [...(hasChange(facts) ? [{ type: "commit" } as const] : []), { type: "open_pull" }],
  };
}

/** What it has done so far is committed, so that the next attempt need not do it again. */
function unfinished(
  facts: HandbackFacts,
  claim: NonNullable<HandbackFacts["claim"]>,
): HandbackDecision {
  // Half of a redone change would take the place of the whole one.
  const keeps = hasChange(facts) && !facts.redoing;
  const kept = keeps ? "Its change so far is on the branch." : "Nothing was committed.";
  const actions = keeps ? [{ type: "commit" } as const] : [];
  const code = claim.blocker_code === "none" ? "" : ` (${quote(claim.blocker_code)})`;
  if (claim.asks) {
    return { ...ended("question", `It stopped to ask a person. ${kept}`), actions };
  }
  if (claim.status === "blocked") {
    const outcome = claim.blocker_code === "quota_limited" ? "quota" : "blocked";
    return { ...ended(outcome, `It said that it is blocked${code}. ${kept}`), actions };
  }
  const why =
    claim.status === "partial"
      ? `It said that it did only part of the work${code}.`
      : sentence(facts.problem ?? "It did not finish");
  return { ...ended("partial", `${why} ${kept}`), actions };
}

function hasChange({ edits }: HandbackFacts): boolean {
  return edits !== null && edits.length > 0;
}

function ended(outcome: AttemptOutcome, detail: string): HandbackDecision {
  return {
    verdict: "DEGRADE",
    outcome,
    detail,
    violations: [],
    reason_codes: [outcome],
    missing_fields: [],
    actions: [],
  };
}
