import { z } from "zod";
import { canSee, reading } from "../access.js";
import { blockedIssues, findIssue, homeOf, issuesOf, parentIssue } from "../domain/lookup.js";
import { changeBlocker, changeSubIssue } from "../domain/relations.js";
import { found } from "../errors.js";
import { bodyOf, type Call, enter, numberParam, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import { issueJson } from "../json/issues.js";
import type { Issue } from "../state.js";
import { ISSUE, withId } from "./routes.js";

const subIssueSchema = z.object({
  sub_issue_id: z.number(),
  replace_parent: z.boolean().optional(),
});

function enterIssue(c: Call): { scope: Scope; issue: Issue } {
  const scope = enter(c, reading("issues"));
  return { scope, issue: found(findIssue(scope.repo, numberParam(c, "number"))) };
}

/** These routes take an issue's id, not its number. */
function byId(issues: Issue[], id: number): Issue {
  return found(issues.find((issue) => issue.id === id));
}

function list(c: Call, related: (issue: Issue, scope: Scope) => Issue[]): Response {
  const { scope, issue } = enterIssue(c);
  const visible = related(issue, scope).flatMap((other) => {
    const repo = homeOf(scope.hub.state, other);
    return repo && canSee({ ...scope, repo }) ? [issueJson({ ...scope, repo }, other)] : [];
  });
  return c.json(pageOf(c, visible));
}

export function mountRelations(server: Server): void {
  server.get(`${ISSUE}/dependencies/blocked_by`, (c) => list(c, (issue) => issue.blockedBy));
  server.get(`${ISSUE}/dependencies/blocking`, (c) =>
    list(c, (issue, { hub }) => blockedIssues(hub.state, issue)),
  );
  server.get(`${ISSUE}/sub_issues`, (c) => list(c, (issue) => issue.subIssues));

  server.post(`${ISSUE}/dependencies/blocked_by`, (c) => {
    const { scope, issue } = enterIssue(c);
    const { issue_id } = bodyOf(c, z.object({ issue_id: z.number() }));
    const visible = scope.hub.state.repositories.filter((repo) => canSee({ ...scope, repo }));
    changeBlocker(scope, issue, byId(visible.flatMap(issuesOf), issue_id), "added");
    return c.json(issueJson(scope, issue), 201);
  });

  server.delete(`${ISSUE}/dependencies/blocked_by/:id`, (c) => {
    const { scope, issue } = enterIssue(c);
    changeBlocker(scope, issue, withId(c, issue.blockedBy), "removed");
    return c.json(issueJson(scope, issue));
  });

  server.get(`${ISSUE}/parent`, (c) => {
    const { scope, issue } = enterIssue(c);
    return c.json(issueJson(scope, found(parentIssue(scope.repo, issue))));
  });

  server.post(`${ISSUE}/sub_issues`, (c) => {
    const { scope, issue } = enterIssue(c);
    const { sub_issue_id, replace_parent } = bodyOf(c, subIssueSchema);
    const child = byId(issuesOf(scope.repo), sub_issue_id);
    const parent = parentIssue(scope.repo, child);
    if (parent && replace_parent) {
      changeSubIssue(scope, parent, child, "removed");
    }
    changeSubIssue(scope, issue, child, "added");
    return c.json(issueJson(scope, issue), 201);
  });

  server.delete(`${ISSUE}/sub_issue`, (c) => {
    const { scope, issue } = enterIssue(c);
    changeSubIssue(
      scope,
      issue,
      byId(issue.subIssues, bodyOf(c, subIssueSchema).sub_issue_id),
      "removed",
    );
    return c.json(issueJson(scope, issue));
  });
}
