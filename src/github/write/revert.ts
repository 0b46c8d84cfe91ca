import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { graphql, refusalIn } from "../graphql.js";

const REVERT = `mutation Revert($pull: ID!, $body: String!) {
  revertPullRequest(input: { pullRequestId: $pull, body: $body }) { revertPullRequest { number } }
}`;

const replySchema = z.object({
  revertPullRequest: z.object({ revertPullRequest: z.object({ number: z.number() }) }),
});

/** Not safe to repeat: look with `findRevert` first. */
export async function openRevert(
  api: RepositoryApi,
  pullNodeId: string,
  body: string,
): Promise<{ number: number } | { refusal: string }> {
  try {
    const reply = await graphql(api.octokit, REVERT, { pull: pullNodeId, body }, replySchema);
    return reply.revertPullRequest.revertPullRequest;
  } catch (error) {
    return { refusal: refusalIn(error) };
  }
}
