import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { graphql, refusalIn } from "../graphql.js";

const PIN = `mutation Pin($issue: ID!) { pinIssue(input: { issueId: $issue }) { clientMutationId } }`;
const UNPIN = `mutation Unpin($issue: ID!) { unpinIssue(input: { issueId: $issue }) { clientMutationId } }`;

/** False when GitHub refuses, which no pin is worth failing a job for. */
export async function setPinned(
  api: RepositoryApi,
  nodeId: string,
  pinned: boolean,
): Promise<boolean> {
  const call = graphql(api.octokit, pinned ? PIN : UNPIN, { issue: nodeId }, z.unknown());
  const refusal = await call.then(() => null, refusalIn);
  return refusal === null;
}
