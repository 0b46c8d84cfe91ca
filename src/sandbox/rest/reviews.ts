import { z } from "zod";
import { reading } from "../access.js";
import {
  addLoneRemark,
  dismissReview,
  editReview,
  type Remark,
  submitReview,
} from "../domain/reviews.js";
import { found } from "../errors.js";
import { bodyOf, type Call, enter, numberParam, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import { reviewCommentJson, reviewJson } from "../json/reviews.js";
import type { Pull } from "../state.js";
import { PULL, pullAt, withId } from "./routes.js";

const textSchema = z.object({ body: z.string() });
const remarkSchema = textSchema.extend({
  path: z.string(),
  line: z.int().positive().nullable().default(null),
});
const replySchema = textSchema.extend({ in_reply_to: z.number() });

const reviewSchema = z.object({
  event: z.enum(
    ["APPROVE", "REQUEST_CHANGES", "COMMENT"],
    "The sandbox has no pending reviews: give APPROVE, REQUEST_CHANGES or COMMENT",
  ),
  body: z.string().optional(),
  commit_id: z.string().optional(),
  comments: z.array(remarkSchema).default([]),
});

function enterPull(c: Call): { scope: Scope; pull: Pull } {
  const scope = enter(c, reading("pull_requests"));
  return { scope, pull: pullAt(c, scope) };
}

function replyTo(pull: Pull, commentId: number, body: string): Remark {
  return {
    body,
    thread: found(pull.threads.find(({ comments }) => comments.some(({ id }) => id === commentId))),
  };
}

function mountReviewComments(server: Server): void {
  server.get(`${PULL}/comments`, (c) => {
    const { scope, pull } = enterPull(c);
    const all = pull.threads.flatMap((thread) =>
      thread.comments.map((comment) => ({ thread, comment })),
    );
    all.sort((a, b) => a.comment.id - b.comment.id);
    return c.json(
      pageOf(c, all).map(({ thread, comment }) => reviewCommentJson(scope, pull, thread, comment)),
    );
  });

  server.post(`${PULL}/comments`, (c) => {
    const { scope, pull } = enterPull(c);
    const fields = bodyOf(
      c,
      z.union([replySchema, remarkSchema.extend({ commit_id: z.string() })]),
    );
    const { thread, comment } =
      "in_reply_to" in fields
        ? addLoneRemark(scope, pull, replyTo(pull, fields.in_reply_to, fields.body))
        : addLoneRemark(scope, pull, fields, fields.commit_id);
    return c.json(reviewCommentJson(scope, pull, thread, comment), 201);
  });

  server.post(`${PULL}/comments/:id/replies`, (c) => {
    const { scope, pull } = enterPull(c);
    const { thread, comment } = addLoneRemark(
      scope,
      pull,
      replyTo(pull, numberParam(c, "id"), bodyOf(c, textSchema).body),
    );
    return c.json(reviewCommentJson(scope, pull, thread, comment), 201);
  });
}

export function mountReviews(server: Server): void {
  mountReviewComments(server);

  server.get(`${PULL}/reviews`, (c) => {
    const { scope, pull } = enterPull(c);
    return c.json(pageOf(c, pull.reviews).map((review) => reviewJson(scope, pull, review)));
  });

  server.post(`${PULL}/reviews`, (c) => {
    const { scope, pull } = enterPull(c);
    const { event, body, commit_id, comments } = bodyOf(c, reviewSchema);
    return c.json(
      reviewJson(
        scope,
        pull,
        submitReview(scope, pull, { event, body, commit: commit_id, remarks: comments }),
      ),
    );
  });

  server.get(`${PULL}/reviews/:id`, (c) => {
    const { scope, pull } = enterPull(c);
    return c.json(reviewJson(scope, pull, withId(c, pull.reviews)));
  });

  server.put(`${PULL}/reviews/:id`, (c) => {
    const { scope, pull } = enterPull(c);
    const review = withId(c, pull.reviews);
    editReview(scope, pull, review, bodyOf(c, textSchema).body);
    return c.json(reviewJson(scope, pull, review));
  });

  server.put(`${PULL}/reviews/:id/dismissals`, (c) => {
    const { scope, pull } = enterPull(c);
    const review = withId(c, pull.reviews);
    bodyOf(c, z.object({ message: z.string() }));
    dismissReview(scope, pull, review);
    return c.json(reviewJson(scope, pull, review));
  });
}
