import type { GatePolicy } from "../../model/config/gate.js";
import type { Decision } from "../../model/gate/decision.js";

/** The states in which GitHub itself lets a check pass. */
export const PASSING_CHECK_STATES = ["success", "neutral", "skipped"];

/** The states in which a check ran and failed. One that was cancelled proves nothing either way. */
export const FAILING_CHECK_STATES = ["failure", "error", "timed_out", "startup_failure"];

/** Never `neutral` or `skipped`: GitHub counts both as a pass. */
export type CheckState =
  | { status: "in_progress"; conclusion: null }
  | { status: "completed"; conclusion: "success" | "failure" | "action_required" };

type Outcome = Pick<Decision, "verdict" | "running">;

/** A name for each base, so that a pass earned against one never counts for another. */
export function checkName(baseRef: string, defaultBranch: string, gate: GatePolicy): string {
  if (gate.shadow) {
    return "proofgate (shadow)";
  }
  return baseRef === defaultBranch ? "proofgate" : `proofgate (${baseRef})`;
}

export function checkState({ verdict, running }: Outcome): CheckState {
  if (verdict !== "DEGRADE") {
    return { status: "completed", conclusion: verdict === "ACCEPT" ? "success" : "failure" };
  }
  return running
    ? { status: "in_progress", conclusion: null }
    : { status: "completed", conclusion: "action_required" };
}

/** For pull requests that share a head and a base. Of equals, the first. */
export function worstDecision<T extends Outcome>(decisions: readonly [T, ...T[]]): T {
  return decisions.reduce((worst, next) => (severity(next) > severity(worst) ? next : worst));
}

function severity({ verdict, running }: Outcome): number {
  return { ACCEPT: 0, DEGRADE: running ? 1 : 2, REJECT: 3 }[verdict];
}
