import type { Scope } from "../hub.js";
import type { Pull, Review, ReviewComment, ReviewThread } from "../state.js";
import { type Json, nodeId, userJson } from "./accounts.js";
import { association, issueWebUrl, postJson } from "./issues.js";
import { apiUrl } from "./repository.js";

export function reviewJson(scope: Scope, pull: Pull, review: Review): Json {
  const html = `${issueWebUrl(scope, pull)}#pullrequestreview-${review.id}`;
  const pullUrl = `${apiUrl(scope.hub, scope.repo)}/pulls/${pull.number}`;
  return {
    id: review.id,
    node_id: nodeId("PullRequestReview", review.id),
    user: userJson(scope.hub, review.author),
    author_association: association(scope, review.author),
    body: review.body,
    state: review.state,
    commit_id: review.commit,
    submitted_at: review.createdAt,
    html_url: html,
    pull_request_url: pullUrl,
    _links: { html: { href: html }, pull_request: { href: pullUrl } },
  };
}

export function reviewCommentJson(
  scope: Scope,
  pull: Pull,
  thread: ReviewThread,
  comment: ReviewComment,
): Json {
  const repository = apiUrl(scope.hub, scope.repo);
  const url = `${repository}/pulls/comments/${comment.id}`;
  const html = `${issueWebUrl(scope, pull)}#discussion_r${comment.id}`;
  const pullUrl = `${repository}/pulls/${pull.number}`;
  const [first] = thread.comments;
  const line = thread.line ?? 1;
  return {
    ...postJson(scope, comment, url),
    node_id: nodeId("PullRequestReviewComment", comment.id),
    pull_request_review_id: comment.reviewId,
    ...(first !== comment && { in_reply_to_id: first?.id }),
    path: thread.path,
    subject_type: thread.line === null ? "file" : "line",
    diff_hunk: "",
    line,
    original_line: line,
    position: line,
    original_position: line,
    side: "RIGHT",
    start_line: null,
    original_start_line: null,
    start_side: null,
    commit_id: thread.commit,
    original_commit_id: thread.commit,
    html_url: html,
    pull_request_url: pullUrl,
    _links: { self: { href: url }, html: { href: html }, pull_request: { href: pullUrl } },
  };
}
