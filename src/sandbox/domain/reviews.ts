import { permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { FileChange } from "../git/diff.js";
import type { Scope } from "../hub.js";
import { type Json, nodeId } from "../json/accounts.js";
import { pullSummaryJson } from "../json/pulls.js";
import { reviewCommentJson, reviewJson } from "../json/reviews.js";
import type { Pull, Review, ReviewComment, ReviewThread } from "../state.js";
import { emit } from "../webhooks/emit.js";
import { commitNamed } from "./checks.js";
import { pullFiles } from "./lookup.js";
import { checkBody, newPost, permitEdit, rewrite, touch } from "./posts.js";

const STATES = {
  APPROVE: "APPROVED",
  REQUEST_CHANGES: "CHANGES_REQUESTED",
  COMMENT: "COMMENTED",
} as const;

/** Begins a thread on a file, or answers in one. */
export type Remark = { body: string } & (
  | { path: string; line: number | null }
  | { thread: ReviewThread }
);

interface NewReview {
  event: keyof typeof STATES;
  body?: string | undefined;
  commit?: string | undefined;
  remarks?: Remark[];
}

function announceReview(scope: Scope, pull: Pull, review: Review, fields: Json): void {
  touch(scope, pull);
  emit(scope, "pull_request_review", {
    ...fields,
    review: {
      ...reviewJson(scope, pull, review),
      body: review.body || null,
      state: review.state.toLowerCase(),
    },
    pull_request: pullSummaryJson(scope, pull),
  });
}

/** The routes for reviews give their reasons as plain sentences. */
class ReviewRefusal extends ApiError {
  constructor(reason: string) {
    super(422, "Unprocessable Entity", [{ code: "custom", message: reason }]);
  }

  override body(): Json {
    return { ...super.body(), errors: this.errors.map(({ message }) => message) };
  }
}

function checkReview(
  scope: Scope,
  pull: Pull,
  { event, body = "", remarks = [] }: NewReview,
  commit: string,
): void {
  if (event !== "COMMENT" && pull.author === scope.actor.account) {
    const verb = event === "APPROVE" ? "approve" : "request changes on";
    throw new ReviewRefusal(`Can not ${verb} your own pull request`);
  }
  checkBody("PullRequestReview", body, { required: event !== "APPROVE" && remarks.length === 0 });
  for (const remark of remarks) {
    checkBody("PullRequestReviewComment", remark.body, { required: true });
    if ("path" in remark) {
      checkPlace(pullFiles(scope.repo, pull, commit), remark);
    }
  }
}

/** A thread can begin only on a line that the diff shows, and one that can't spoils its review. */
function checkPlace(
  files: FileChange[],
  { path, line }: { path: string; line: number | null },
): void {
  const file = files.find((each) => each.path === path);
  if (file === undefined) {
    throw new ReviewRefusal("Path could not be resolved");
  }
  if (line !== null && !newLinesIn(file.patch ?? "").includes(line)) {
    throw new ReviewRefusal("Line could not be resolved");
  }
}

function newLinesIn(patch: string): number[] {
  const lines: number[] = [];
  let next = 0;
  for (const row of patch.split("\n")) {
    if (row.startsWith("@@")) {
      next = Number.parseInt(row.slice(row.indexOf("+")), 10);
    } else if (row.startsWith("+") || row.startsWith(" ")) {
      lines.push(next);
      next += 1;
    }
  }
  return lines;
}

export function submitReview(scope: Scope, pull: Pull, fields: NewReview): Review {
  permit(scope, writing("pull_requests", "read"));
  const commit = commitNamed(scope, fields.commit ?? pull.head.sha);
  checkReview(scope, pull, fields, commit);
  const review: Review = {
    ...newPost(scope, fields.body ?? ""),
    state: STATES[fields.event],
    commit,
  };
  pull.reviews.push(review);
  for (const remark of fields.remarks ?? []) {
    addRemark(scope, pull, review, remark);
  }
  announceReview(scope, pull, review, { action: "submitted" });
  return review;
}

function addRemark(scope: Scope, pull: Pull, review: Review, remark: Remark): void {
  const thread: ReviewThread =
    "thread" in remark
      ? remark.thread
      : {
          id: scope.hub.nextId(),
          path: remark.path,
          line: remark.line,
          commit: review.commit,
          comments: [],
          resolvedBy: null,
        };
  if (!pull.threads.includes(thread)) {
    pull.threads.push(thread);
  }
  const comment = { ...newPost(scope, remark.body), reviewId: review.id };
  thread.comments.push(comment);
  emit(scope, "pull_request_review_comment", {
    action: "created",
    comment: reviewCommentJson(scope, pull, thread, comment),
    pull_request: pullSummaryJson(scope, pull),
  });
}

/** A lone comment on the diff comes wrapped in a review of its own. */
export function addLoneRemark(
  scope: Scope,
  pull: Pull,
  remark: Remark,
  commit?: string,
): { thread: ReviewThread; comment: ReviewComment } {
  submitReview(scope, pull, { event: "COMMENT", commit, remarks: [remark] });
  const thread = found("thread" in remark ? remark.thread : pull.threads.at(-1));
  return { thread, comment: found(thread.comments.at(-1)) };
}

export function editReview(scope: Scope, pull: Pull, review: Review, body: string): void {
  permitEdit(scope, pull, review);
  checkBody("PullRequestReview", body, { required: true });
  const changes = rewrite(scope, review, body);
  if (changes) {
    announceReview(scope, pull, review, { action: "edited", changes });
  }
}

export function dismissReview(scope: Scope, pull: Pull, review: Review): void {
  permit(scope, writing("pull_requests"));
  if (review.state === "COMMENTED" || review.state === "DISMISSED") {
    throw new ApiError(422, `Can not dismiss a ${review.state.toLowerCase()} pull request review`);
  }
  review.state = "DISMISSED";
  announceReview(scope, pull, review, { action: "dismissed" });
}

export function setResolved(
  scope: Scope,
  pull: Pull,
  thread: ReviewThread,
  resolved: boolean,
): void {
  permitEdit(scope, pull, pull);
  if (resolved === (thread.resolvedBy !== null)) {
    return;
  }
  thread.resolvedBy = resolved ? scope.actor.account : null;
  emit(scope, "pull_request_review_thread", {
    action: resolved ? "resolved" : "unresolved",
    pull_request: pullSummaryJson(scope, pull),
    thread: {
      node_id: nodeId("PullRequestReviewThread", thread.id),
      comments: thread.comments.map((comment) => reviewCommentJson(scope, pull, thread, comment)),
    },
  });
}
