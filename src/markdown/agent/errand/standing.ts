import type { Attempt } from "../../../model/agent/attempt.js";
import type { WaitReason } from "../../../model/brakes/admission.js";
import type { ErrandCode } from "../../../rules/agent/errand/decide.js";
import { waitingList } from "../../brakes/waiting.js";
import { inline } from "../../gate/inline.js";
import { clip, code } from "../../text.js";

const DETAIL_LENGTH = 700;

export const PLAN_HINT =
  "To have an agent draft the plan, comment `/run Plan`. You decide whether to adopt it.";
export const AWAIT_PLAN = "wait for the agent's plan.";

/** The pull request to review. Null for a plan. */
type Pull = number | null;

export function answerPlan(requestId: string): string {
  return `read the agent's plan below, then comment ${code(`/approve ${requestId}`)} or ${code(`/reject ${requestId}`)}.`;
}

export function errandWaits(pull: Pull, waits: readonly WaitReason[]): string {
  const lead = `${nameOf(pull)} is asked for, and starts by itself when nothing holds it back:`;
  return `${lead}\n\n${waitingList(waits)}`;
}

/** For the card. Empty where its table of attempts says it all. */
export function errandStanding(pull: Pull, stage: ErrandCode, last: Attempt | undefined): string {
  switch (stage) {
    case "start":
    case "running":
      return pull === null ? "An agent is drafting a plan." : `An agent is reviewing #${pull}.`;
    case "changed": {
      const what = pull === null ? "the unit was edited" : "it got a new commit";
      return `${nameOf(pull)} was not started, since ${what} after the command. ${commandFor(pull)} again.`;
    }
    case "failed":
      return `${nameOf(pull)} came to nothing: see attempt ${last?.number}. ${nextStep(last, commandFor(pull))}`;
    default:
      return "";
  }
}

/** For the pull request, which has no table of attempts. Empty unless no review will come. */
export function missedReview(unit: number, stage: ErrandCode, last: Attempt | undefined): string {
  const again = "Comment `/run Review`";
  switch (stage) {
    case "changed":
      return `**No agent reviewed this,** since it got a new commit after the command. ${again} again.`;
    case "failed": {
      const why = inline(clip(last?.detail ?? "", DETAIL_LENGTH));
      return `**The agent's review came to nothing.** ${why} The card of #${unit} lists each attempt. ${nextStep(last, again)}`;
    }
    default:
      return "";
  }
}

function nameOf(pull: Pull): string {
  return pull === null ? "The plan" : `The review of #${pull}`;
}

function commandFor(pull: Pull): string {
  return pull === null ? "Comment `/run Plan`" : `On #${pull}, comment \`/run Review\``;
}

function nextStep(last: Attempt | undefined, again: string): string {
  return last?.fix ? inline(last.fix) : `${again} to try again.`;
}
