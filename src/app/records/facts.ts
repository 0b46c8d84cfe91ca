import type { CommandRecord } from "../../model/command-record.js";
import { NEEDS_INFO_LABEL } from "../../model/field.js";
import { hasLabel } from "../../model/issue.js";
import type { RecordApproval, RecordFacts } from "../../model/records/record.js";
import { type StandingApproval, standingOrders } from "../../rules/commands/standing.js";
import { missingFields } from "../../rules/fields/check.js";
import { dayOf } from "../../rules/frontier/days.js";
import { isTeam } from "../../rules/gate/approvals/owners.js";
import { sortedSet } from "../../rules/gate/order.js";
import { canWrite, isSoleWriter, roleOf, teamsOf } from "../access.js";
import { knownOwnIssue } from "../own-issue.js";
import type { Scope } from "../scope.js";
import { followUpKey, type RecordContext } from "./context.js";

export async function recordFacts(
  scope: Scope,
  context: RecordContext,
  history: readonly CommandRecord[],
): Promise<RecordFacts> {
  const { issue, record, config, stored } = context;
  const { author } = issue;
  const standing = standingOrders(history, { comments: issue.comments, reviews: [] });
  const rejections = standing.rejections.filter(({ about }) => about === record.digest);
  const approvals = await approvalsOf(scope, context, standing.approvals);
  const follow_up_opened = (await knownOwnIssue(scope, followUpKey(context))) !== null;

  const isComplete = record.gaps.length === 0;
  const mayOpenUnit = isComplete && record.kind.follow_up !== false && !follow_up_opened;
  const needsReview = record.kind.lane !== "self" || record.use?.ruling === "review";
  const mayBeApproved = isComplete && (needsReview || approvals.length > 0);
  return {
    kind: record.name,
    open: issue.state === "open",
    digest: record.digest,
    missing_fields: missingFields(record.gaps),
    use: record.use,
    has_needs_info: hasLabel(issue.labels, NEEDS_INFO_LABEL),
    private_repository: scope.repository.private,
    author,
    author_can_write: mayOpenUnit && (await canWrite(scope, author)),
    sole_writer:
      mayBeApproved &&
      config.gate.allow_self_approval === "auto" &&
      (await isSoleWriter(scope, "recent")),
    approvals,
    rejected_by: sortedSet(rejections.map(({ post }) => post.author.login)),
    follow_up_opened,
    asked_round: stored?.asked_round ?? null,
    due_on: record.due_on,
    today: dayOf(scope.now(), config.timezone),
  };
}

async function approvalsOf(
  scope: Scope,
  context: RecordContext,
  given: readonly StandingApproval[],
): Promise<RecordApproval[]> {
  const teams = context.record.kind.approvers.filter(isTeam);
  const approvals: RecordApproval[] = [];
  for (const { record, withdrawn } of given) {
    const { about: digest, post } = record;
    if (withdrawn === null && digest !== null) {
      const role = await roleOf(scope, post.author, "recent");
      const joined = await teamsOf(scope, post.author, teams);
      approvals.push({ person: post.author, role, teams: joined, digest });
    }
  }
  return approvals;
}
