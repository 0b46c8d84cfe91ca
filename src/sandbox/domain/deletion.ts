import { atLeast, forbidden, roleOf } from "../access.js";
import type { Scope } from "../hub.js";
import { dropIssue } from "../projects/project.js";
import type { Issue } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { issuesOf } from "./lookup.js";

/** Only an admin may. The issue's number is never given again. */
export function deleteIssue(scope: Scope, issue: Issue): void {
  const { hub, repo, actor } = scope;
  if (!atLeast(roleOf(hub, repo, actor.account), "admin")) {
    throw forbidden(actor, "Viewer not authorized to delete");
  }
  repo.issues.delete(issue.number);
  repo.deletedNumbers.add(issue.number);
  repo.pins = repo.pins.filter((pin) => pin.issue !== issue);
  for (const other of issuesOf(repo)) {
    other.blockedBy = other.blockedBy.filter((each) => each !== issue);
    other.subIssues = other.subIssues.filter((each) => each !== issue);
  }
  dropIssue(hub, issue);
  announce(scope, issue, "deleted");
}
