import type { Mode } from "../../model/mode.js";
import type { PullThread } from "../../model/thread.js";
import type { StoredPull } from "../../store/gate/pulls.js";
import type { Candidate } from "../gate/candidate.js";
import type { KeyedRequirement } from "../gate/evidence.js";
import type { Linked } from "./linked.js";

/** All that is known of an open, gated pull request before its commands are handled. */
export interface PullContext {
  pull: PullThread;
  stored: StoredPull;
  candidate: Candidate;
  linked: Linked;
  requirements: KeyedRequirement[];
}

/** The branch that a change ends up in: for a stacked pull request, the stack's base. */
export function baseNameOf(pull: PullThread): string {
  return pull.stack?.base_ref ?? pull.base_ref;
}

export function modeOf({ linked }: PullContext): Mode | null {
  return linked.units[0]?.unit.mode.name ?? null;
}
