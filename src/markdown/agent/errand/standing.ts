import type { Attempt } from "../../../model/agent/attempt.js";
import type { WaitReason } from "../../../model/brakes/admission.js";
import type { ErrandCode } from "../../../rules/agent/errand/decide.js";
import { waitingList } from "../../brakes/waiting.js";
import { inline } from "../../gate/inline.js";

/** The pull request to review. Null for a plan. */
type Pull = number | null;

function nameOf(pull: Pull): string {
  return pull === null ? "The plan" : `The review of #${pull}`;
}

export function errandWaits(pull: Pull, waits: readonly WaitReason[]): string {
  const lead = `${nameOf(pull)} is asked for, and starts by itself when nothing holds it back:`;
  return `${lead}\n\n${waitingList(waits)}`;
}

/** Empty where the table of attempts says it all. */
export function errandStanding(pull: Pull, code: ErrandCode, last: Attempt | undefined): string {
  const again = pull === null ? "Comment `/run Plan`" : `Comment \`/run Review\` on #${pull}`;
  switch (code) {
    case "start":
    case "running":
      return pull === null ? "An agent is drafting a plan." : `An agent is reviewing #${pull}.`;
    case "changed": {
      const what = pull === null ? "the unit was edited" : "it got a new commit";
      return `${nameOf(pull)} was not started, since ${what} after the command. ${again} again.`;
    }
    case "failed": {
      const next = last?.fix ? inline(last.fix) : `${again} to try again.`;
      return `${nameOf(pull)} came to nothing. ${inline(last?.detail ?? "")} ${next}`;
    }
    default:
      return "";
  }
}
