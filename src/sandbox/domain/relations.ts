import { permit, writing } from "../access.js";
import { invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import { issueJson } from "../json/issues.js";
import { repositoryJson } from "../json/repository.js";
import type { Issue } from "../state.js";
import { emit } from "../webhooks/emit.js";
import { homeOf, parentIssue } from "./lookup.js";

const MAX_BLOCKERS = 50;
const MAX_SUB_ISSUES = 100;

type Change = "added" | "removed";

function reaches(from: Issue, to: Issue, edge: "blockedBy" | "subIssues"): boolean {
  const seen = new Set([from]);
  for (const issue of seen) {
    for (const next of issue[edge]) {
      seen.add(next);
    }
  }
  return seen.has(to);
}

function link(
  issue: Issue,
  other: Issue,
  edge: "blockedBy" | "subIssues",
  change: Change,
  limit: number,
): void {
  if (change === "removed") {
    issue[edge] = issue[edge].filter((linked) => linked !== other);
    return;
  }
  if (issue[edge].includes(other) || reaches(other, issue, edge) || issue[edge].length >= limit) {
    throw invalid(
      "Issue",
      "issue_id",
      `The link exists, would make a cycle, or would be one of more than ${limit}.`,
    );
  }
  issue[edge].push(other);
}

export function changeBlocker(scope: Scope, blocked: Issue, blocker: Issue, change: Change): void {
  permit(scope, writing("issues", "triage"));
  link(blocked, blocker, "blockedBy", change, MAX_BLOCKERS);
  const home = { ...scope, repo: homeOf(scope.hub.state, blocker) ?? scope.repo };
  const pair = {
    blocked_issue_id: blocked.id,
    blocked_issue: issueJson(scope, blocked),
    blocking_issue_id: blocker.id,
    blocking_issue: issueJson(home, blocker),
  };
  emit(scope, "issue_dependencies", {
    action: `blocked_by_${change}`,
    ...pair,
    blocking_issue_repo: repositoryJson(scope.hub, home.repo),
  });
  emit(home, "issue_dependencies", {
    action: `blocking_${change}`,
    ...pair,
    blocked_issue_repo: repositoryJson(scope.hub, scope.repo),
  });
}

export function changeSubIssue(scope: Scope, parent: Issue, child: Issue, change: Change): void {
  permit(scope, writing("issues", "triage"));
  if (change === "added" && parentIssue(scope.repo, child)) {
    throw invalid("Issue", "sub_issue_id", "Sub issue may only have one parent");
  }
  link(parent, child, "subIssues", change, MAX_SUB_ISSUES);
  const repository = repositoryJson(scope.hub, scope.repo);
  const pair = {
    parent_issue_id: parent.id,
    parent_issue: issueJson(scope, parent),
    sub_issue_id: child.id,
    sub_issue: issueJson(scope, child),
  };
  emit(scope, "sub_issues", { action: `sub_issue_${change}`, ...pair, sub_issue_repo: repository });
  emit(scope, "sub_issues", {
    action: `parent_issue_${change}`,
    ...pair,
    parent_issue_repo: repository,
  });
}
