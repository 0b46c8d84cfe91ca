import type { Diff } from "../../model/gate/change.js";
import type { Proposal } from "../../model/gate/facts.js";
import type { CommitChecks } from "../../model/thread.js";
import { diffOf, type Range } from "../change/diff.js";
import { proposalFor } from "../change/proposal.js";
import type { Target } from "../policy/policy.js";
import type { Scope } from "../scope.js";

/** A commit that wants to go into a branch: a pull request's head, or a merge group's. */
export interface Candidate {
  subject: string;
  head: string;
  checks: CommitChecks;
  target: Target;
  diff: Diff;
  proposal: Proposal | null;
  first_configuration: boolean;
}

/** Null when the repository has no configuration and this change brings none: it is not gated. */
export async function candidateOf(
  scope: Scope,
  known: Pick<Candidate, "subject" | "checks" | "target">,
  range: Range,
): Promise<Candidate | null> {
  const { target } = known;
  const diff = await diffOf(scope, range, target.policy.secrets);
  const proposal = await proposalFor(scope, target, { head: range.head, diff });
  const first_configuration = target.in_force.config === null;
  if (first_configuration && proposal === null) {
    return null;
  }
  return { ...known, head: range.head, diff, proposal, first_configuration };
}
