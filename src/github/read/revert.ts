import { z } from "zod";
import type { Comment } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { firstPage, nodesOf, pageOf, queryRepository, restOf } from "../graphql.js";
import { COMMENTS } from "./posts.js";

export interface MergedPull {
  node_id: string;
  number: number;
  head_ref: string;
  comments: Comment[];
  /** Its merge is still the tip of the default branch. */
  is_tip: boolean;
}

const commitSchema = z.object({ oid: z.string() });

export async function readMergedPull(
  api: RepositoryApi,
  number: number,
): Promise<MergedPull | null> {
  const { pullRequest: pull, defaultBranchRef: branch } = await queryRepository(
    api,
    {
      name: "MergedPull",
      parameters: "$number: Int!",
      selection: `defaultBranchRef { target { oid } }
        pullRequest(number: $number) { id headRefName mergeCommit { oid } ${firstPage(COMMENTS)} }`,
      schema: z.object({
        defaultBranchRef: z.object({ target: commitSchema }).nullable(),
        pullRequest: z
          .object({
            id: z.string(),
            headRefName: z.string(),
            mergeCommit: commitSchema.nullable(),
            comments: pageOf(COMMENTS.item),
          })
          .nullable(),
      }),
    },
    { number },
  );
  return (
    pull && {
      node_id: pull.id,
      number,
      head_ref: pull.headRefName,
      comments: await restOf(api, { type: "PullRequest", id: pull.id }, COMMENTS, pull.comments),
      is_tip: branch !== null && branch.target.oid === pull.mergeCommit?.oid,
    }
  );
}

/** The pull request that reverts it, whoever opened it, by the name that GitHub gives its branch. */
export async function findRevert(api: RepositoryApi, pull: MergedPull): Promise<number | null> {
  const { pullRequests } = await queryRepository(
    api,
    {
      name: "Reverts",
      parameters: "$branch: String!",
      selection:
        "pullRequests(first: 10, headRefName: $branch) { nodes { number isCrossRepository } }",
      schema: z.object({
        pullRequests: nodesOf(z.object({ number: z.number(), isCrossRepository: z.boolean() })),
      }),
    },
    { branch: `revert-${pull.number}-${pull.head_ref}` },
  );
  return pullRequests.find(({ isCrossRepository }) => !isCrossRepository)?.number ?? null;
}
