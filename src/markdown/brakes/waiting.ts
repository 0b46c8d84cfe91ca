import type { WaitReason } from "../../model/brakes/admission.js";
import { bullets, inline } from "../gate/inline.js";

/** Why a unit's agent has not started, as a list for its card. */
export function waitingList(reasons: readonly WaitReason[]): string {
  return bullets(reasons.map(({ message, next_step }) => inline(`${message} ${next_step}`, true)));
}
