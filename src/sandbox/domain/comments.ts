import { permit } from "../access.js";
import type { Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import { commentJson, issueJson } from "../json/issues.js";
import type { Issue, Post, Pull } from "../state.js";
import { emit } from "../webhooks/emit.js";
import {
  checkBody,
  checkUnlocked,
  newPost,
  permitEdit,
  rewrite,
  touch,
  writingOn,
} from "./posts.js";

function announceComment(scope: Scope, issue: Issue | Pull, comment: Post, fields: Json): void {
  touch(scope, issue);
  emit(scope, "issue_comment", {
    ...fields,
    issue: issueJson(scope, issue),
    comment: commentJson(scope, issue, comment),
  });
}

export function addComment(scope: Scope, issue: Issue | Pull, body: string): Post {
  permit(scope, writingOn(issue, "read"));
  checkUnlocked(scope, issue, "comment");
  checkBody("IssueComment", body, { required: true });
  const comment = newPost(scope, body);
  issue.comments.push(comment);
  announceComment(scope, issue, comment, { action: "created" });
  return comment;
}

export function editComment(scope: Scope, issue: Issue | Pull, comment: Post, body: string): void {
  permitEdit(scope, issue, comment);
  checkBody("IssueComment", body, { required: true });
  const changes = rewrite(scope, comment, body);
  if (changes) {
    announceComment(scope, issue, comment, { action: "edited", changes });
  }
}

export function deleteComment(scope: Scope, issue: Issue | Pull, comment: Post): void {
  permitEdit(scope, issue, comment);
  issue.comments = issue.comments.filter((other) => other !== comment);
  announceComment(scope, issue, comment, { action: "deleted" });
}
