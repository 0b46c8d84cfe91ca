import { z } from "zod";
import type { Comment, OriginalPost, Review } from "../../model/thread.js";
import { ACTOR, actorSchema, userSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";
import type { Connection } from "../graphql.js";
import { timeSchema } from "../time.js";

const POST = `id fullDatabaseId url body createdAt lastEditedAt viewerDidAuthor author { ${ACTOR} }`;

const postNodeSchema = z.object({
  id: z.string(),
  fullDatabaseId: z.coerce.number(),
  url: z.string(),
  body: z.string(),
  createdAt: timeSchema,
  lastEditedAt: z.string().nullable(),
  viewerDidAuthor: z.boolean(),
  author: actorSchema,
});

function toComment(node: z.infer<typeof postNodeSchema>): Comment {
  return {
    source: "comment",
    id: node.fullDatabaseId,
    node_id: node.id,
    url: node.url,
    author: node.author,
    body: node.body,
    created_at: node.createdAt,
    edited: node.lastEditedAt !== null,
    ours: node.viewerDidAuthor,
  };
}

export const COMMENTS: Connection<Comment> = {
  field: "comments",
  nodes: POST,
  item: postNodeSchema.transform(toComment),
};

const REVIEW_STATES = {
  APPROVED: "approved",
  CHANGES_REQUESTED: "changes_requested",
  COMMENTED: "commented",
  DISMISSED: "dismissed",
} as const;

const reviewNodeSchema = postNodeSchema.extend({
  state: z.enum(["APPROVED", "CHANGES_REQUESTED", "COMMENTED", "DISMISSED", "PENDING"]),
  submittedAt: timeSchema.nullable(),
  commit: z.object({ oid: z.string() }).nullable(),
});

/** A review that is still being written comes as null. */
export const REVIEWS: Connection<Review | null> = {
  field: "reviews",
  nodes: `${POST} state submittedAt commit { oid }`,
  item: reviewNodeSchema.transform((node): Review | null => {
    if (node.state === "PENDING" || node.submittedAt === null) {
      return null;
    }
    return {
      ...toComment(node),
      source: "review",
      created_at: node.submittedAt,
      state: REVIEW_STATES[node.state],
      commit: node.commit?.oid ?? null,
    };
  }),
};

/** A comment as REST and webhooks give it. Only they tell whether an App wrote it for the person. */
export const restCommentSchema: z.ZodType<OriginalPost> = z
  .object({
    id: z.number(),
    node_id: z.string(),
    html_url: z.string(),
    user: userSchema,
    body: z.string().nullish(),
    created_at: timeSchema,
    performed_via_github_app: z.object({}).nullish(),
  })
  .transform((comment) => ({
    source: "comment" as const,
    id: comment.id,
    node_id: comment.node_id,
    url: comment.html_url,
    author: comment.user,
    body: comment.body ?? "",
    created_at: comment.created_at,
    via_app: Boolean(comment.performed_via_github_app),
  }));

/** Null when the comment is gone. */
export async function cameViaApp(api: RepositoryApi, commentId: number): Promise<boolean | null> {
  const reply = await unless(
    [404],
    api.octokit.rest.issues.getComment({ ...api.at, comment_id: commentId }),
  );
  return reply && restCommentSchema.parse(reply.data).via_app;
}
