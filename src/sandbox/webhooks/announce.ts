import type { Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import { issueJson } from "../json/issues.js";
import { pullJson } from "../json/pulls.js";
import type { Issue, Pull } from "../state.js";
import { emit } from "./emit.js";

/** Raises `issues` or `pull_request`, whichever the subject is. */
export function announce(
  scope: Scope,
  issue: Issue | Pull,
  action: string,
  fields: Json = {},
): void {
  if (issue.kind === "issue") {
    emit(scope, "issues", { action, issue: issueJson(scope, issue), ...fields });
  } else {
    emit(scope, "pull_request", {
      action,
      number: issue.number,
      pull_request: pullJson(scope, issue),
      ...fields,
    });
  }
}
