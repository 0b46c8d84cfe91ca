import { z } from "zod";
import type { PullReviewing } from "../../../model/agent/remark.js";
import type { RepositoryApi } from "../../client.js";
import { nodesOf, queryRepository } from "../../graphql.js";
import { REMARK, remarkNodeSchema, toRemark } from "./remarks.js";

const REVIEWING = `state headRefOid mergeable
  reviews(last: 100, states: [APPROVED, CHANGES_REQUESTED]) { nodes { ${REMARK} state } }
  reviewThreads(last: 100) { nodes {
    path line isResolved comments(first: 20) { nodes { ${REMARK} } }
  } }`;

const reviewingSchema = z.object({
  state: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["open", "closed", "merged"])),
  headRefOid: z.string(),
  mergeable: z.string(),
  reviews: nodesOf(remarkNodeSchema.extend({ state: z.string() })),
  reviewThreads: nodesOf(
    z.object({
      path: z.string(),
      line: z.number().nullable(),
      isResolved: z.boolean(),
      comments: nodesOf(remarkNodeSchema),
    }),
  ),
});

/** Null when the pull request is gone. */
export async function readReviewing(
  api: RepositoryApi,
  number: number,
): Promise<PullReviewing | null> {
  const { pullRequest: pull } = await queryRepository(
    api,
    {
      name: "Reviewing",
      parameters: "$number: Int!",
      selection: `pullRequest(number: $number) { ${REVIEWING} }`,
      schema: z.object({ pullRequest: reviewingSchema.nullable() }),
    },
    { number },
  );
  return (
    pull && {
      state: pull.state,
      head: pull.headRefOid,
      conflicting: pull.mergeable === "UNKNOWN" ? null : pull.mergeable === "CONFLICTING",
      reviews: pull.reviews.map((review) => ({
        ...toRemark(review),
        requests_changes: review.state === "CHANGES_REQUESTED",
      })),
      open_threads: pull.reviewThreads
        .filter(({ isResolved }) => !isResolved)
        .map(({ path, line, comments }) => ({ path, line, comments: comments.map(toRemark) })),
    }
  );
}
