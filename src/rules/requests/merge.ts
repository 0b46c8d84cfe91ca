import type { Decision } from "../../model/gate/decision.js";
import type { CommitChecks, PullThread } from "../../model/thread.js";
import { PASSING_CHECK_STATES } from "../gate/check.js";
import { shortSha } from "../gate/words.js";
import { quoted } from "../operators/words.js";

export interface MergeFacts {
  /** What the person approved. */
  shown: { head: string | null; base_ref: string | null };
  pull: Pick<PullThread, "state" | "head" | "base_ref" | "stack">;
  checks: Pick<CommitChecks, "others" | "complete">;
  /** The gate's latest decision, and the commit that it is about. */
  judged: {
    commit: string | null;
    decision: Pick<Decision, "verdict" | "reasons" | "override">;
  } | null;
}

/**
 * Why an approved request may not merge; null when it may. Its approval is no approval of the
 * change, and branch protection may be off or may exempt the App, so nothing is left to GitHub.
 */
export function mergeObstacle({ shown, pull, checks, judged }: MergeFacts): string | null {
  if (pull.head !== shown.head) {
    return `Its head is now ${quoted(shortSha(pull.head))}, not the commit that was shown.`;
  }
  if (pull.base_ref !== shown.base_ref) {
    return `Its base is now ${quoted(pull.base_ref)}, not the branch that was shown.`;
  }
  if (pull.state !== "open") {
    return `It is ${pull.state}.`;
  }
  if (judged?.commit !== pull.head) {
    return "The gate has not judged this commit.";
  }
  const { verdict, reasons, override } = judged.decision;
  if (verdict !== "ACCEPT") {
    return `The gate's verdict is ${verdict}. ${reasons[0]?.message ?? ""}`.trim();
  }
  if (override !== null) {
    return "It passes only by an override, so a person must merge it.";
  }
  if ((pull.stack?.below.length ?? 0) > 0) {
    return "That would also merge the pull requests below it in its stack.";
  }
  const unpassed = checks.others.find(({ state }) => !PASSING_CHECK_STATES.includes(state));
  if (unpassed !== undefined) {
    return `The check ${quoted(unpassed.name)} has not passed.`;
  }
  return checks.complete ? null : "It has more checks than can be read.";
}
