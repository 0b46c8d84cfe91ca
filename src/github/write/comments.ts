import { z } from "zod";
import type { Post } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";
import { graphql, refusalIn } from "../graphql.js";

const writtenSchema = z
  .object({ id: z.number(), html_url: z.string() })
  .transform(({ id, html_url }) => ({ id, url: html_url }));

export async function createComment(
  api: RepositoryApi,
  number: number,
  body: string,
): Promise<{ id: number; url: string }> {
  const { data } = await api.octokit.rest.issues.createComment({
    ...api.at,
    issue_number: number,
    body,
  });
  return writtenSchema.parse(data);
}

export async function editComment(api: RepositoryApi, id: number, body: string): Promise<void> {
  await api.octokit.rest.issues.updateComment({ ...api.at, comment_id: id, body });
}

const REACT = `mutation React($post: ID!) {
  addReaction(input: { subjectId: $post, content: THUMBS_UP }) { clientMutationId }
}`;

/** Safe to repeat, and on a post that is gone or locked. REST has no route for a review's reactions. */
export async function thumbUp(api: RepositoryApi, post: Omit<Post, "body">): Promise<void> {
  if (post.source === "review") {
    await graphql(api.octokit, REACT, { post: post.node_id }, z.unknown()).catch(refusalIn);
    return;
  }
  await unless(
    [403, 404],
    api.octokit.rest.reactions.createForIssueComment({
      ...api.at,
      comment_id: post.id,
      content: "+1",
    }),
  );
}
