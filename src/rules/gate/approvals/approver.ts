import type { GatePolicy } from "../../../model/config/gate.js";
import type { Approval } from "../../../model/gate/facts.js";
import { hasRole, type Person } from "../../../model/person.js";

export type Approver = Pick<Approval, "person" | "role" | "via_app" | "pushed">;

export interface Authorship {
  author: Person | null;
  sole_writer: boolean;
}

/** Why this person's approval can't count, in one line; null when it can. */
export function approverProblem(
  { person, role, via_app, pushed }: Approver,
  authorship: Authorship,
  gate: GatePolicy,
): string | null {
  if (person.is_bot) {
    return "A bot's approval never counts: a person with write access must approve.";
  }
  if (via_app) {
    return "An approval sent through another App never counts: write it on GitHub yourself.";
  }
  if (!hasRole(role, "write")) {
    return "Approving needs write access to this repository: ask a maintainer.";
  }
  if (allowsSelfApproval(authorship, gate)) {
    return null;
  }
  if (person.id === authorship.author?.id) {
    return "The author can't approve their own change: ask someone else with write access.";
  }
  return pushed
    ? "Someone who pushed to this change can't approve it: ask someone else with write access."
    : null;
}

export function allowsSelfApproval({ sole_writer }: Authorship, gate: GatePolicy): boolean {
  return gate.allow_self_approval === "auto" ? sole_writer : gate.allow_self_approval;
}
