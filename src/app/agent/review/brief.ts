import { compareCommits } from "../../../github/read/git.js";
import { readPull } from "../../../github/read/pull.js";
import { reviewBrief } from "../../../markdown/agent/review/brief.js";
import { redact } from "../../../model/secrets.js";
import type { Scope } from "../../scope.js";
import type { Assignment, Commission, Workplace } from "../operator.js";
import { isApproved } from "../vouched.js";
import { latestReviewOrders } from "./orders.js";

/** The diff is of the head that `/run Review` was given on, whatever has been pushed since. */
export async function assignReview(
  scope: Scope,
  place: Workplace,
  { round }: Commission,
): Promise<Assignment> {
  const { unit, config, default_branch, by_writers } = place;
  const order = (await latestReviewOrders(scope, unit.number)).find(({ key }) => key === round);
  const pull = order && (await readPull(scope.api, order.pull, []))?.pull;
  if (!order || !pull) {
    throw new Error("The pull request to review changed while its brief was compiled.");
  }
  const diff = { base: order.merge_base ?? pull.base, head: order.covers };
  // No runner fetches a fork's commit, so its change travels in the brief.
  const forked = pull.from_fork ? await compareCommits(scope.api, diff.base, diff.head) : null;
  const brief = reviewBrief({
    pull: pull.number,
    plan: by_writers || isApproved(place) ? { unit, forbidden: config.gate.forbidden } : null,
    patches: forked?.files ?? null,
  });
  return {
    brief: redact(brief, config.secrets),
    diff: pull.from_fork ? null : diff,
    start_commit: default_branch.commit,
    continues: null,
    pull_number: pull.number,
    globs: [],
  };
}
