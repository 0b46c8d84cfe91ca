import { z } from "zod";
import type { IssueThread } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { firstPage, nodesOf, pageOf, queryRepository, restOf } from "../graphql.js";
import { timeSchema } from "../time.js";
import type { IssueAddress } from "../write/issues.js";
import {
  ISSUE,
  issueNodeSchema,
  lookUp,
  RELATED,
  type References,
  relatedSchema,
  toLinkedIssue,
  toReferences,
  within,
} from "./linked-issues.js";
import { STANDING, type Standing, toStanding } from "./policy-files.js";
import { COMMENTS } from "./posts.js";

const THREAD = `id updatedAt ${ISSUE} ${firstPage(COMMENTS)}
  reopenings: timelineItems(first: 10, itemTypes: [REOPENED_EVENT]) { nodes { __typename } }
  subIssues(first: 1) { totalCount }
  blocking(first: 50) { ${RELATED} }`;

const threadSchema = issueNodeSchema.extend({
  id: z.string(),
  updatedAt: timeSchema,
  comments: pageOf(COMMENTS.item),
  reopenings: nodesOf(z.object({})),
  subIssues: z.object({ totalCount: z.number() }).default({ totalCount: 0 }),
  blocking: relatedSchema,
});

export interface IssueReading {
  standing: Standing;
  /** Null when the issue was deleted or transferred. */
  issue: IssueThread | null;
  references: References;
}

/** One call, given the numbers that the issue referred to when it was last read. */
export async function readIssue(
  api: RepositoryApi,
  number: number,
  referred: readonly number[],
): Promise<IssueReading> {
  const reply = await queryRepository(
    api,
    {
      name: "Issue",
      parameters: "$number: Int!",
      selection: `${STANDING} issue(number: $number) { ${THREAD} } ${lookUp(referred)}`,
      schema: z.looseObject({ issue: threadSchema.nullable() }),
    },
    { number },
  );
  const node = reply.issue;
  const issue = node && {
    ...toLinkedIssue(node),
    node_id: node.id,
    updated_at: node.updatedAt,
    comments: await restOf(api, { type: "Issue", id: node.id }, COMMENTS, node.comments),
    times_reopened: node.reopenings.length,
    sub_issues: node.subIssues.totalCount,
    blocking: within(node.repository, node.blocking).map((blocked) => blocked.number),
  };
  return { standing: toStanding(reply), issue, references: toReferences(reply) };
}

const listedIssueSchema = z.object({
  number: z.number(),
  node_id: z.string(),
  html_url: z.string(),
  body: z.string().nullish(),
  user: z.object({ login: z.string() }).nullable(),
});

/** Looks for an issue that the App opened, when the reply to that call may have been lost. */
export async function findMarkedIssue(
  api: RepositoryApi,
  { author, since, marker }: { author: string; since: string; marker: string },
): Promise<IssueAddress | null> {
  const listed = await api.octokit.paginate(api.octokit.rest.issues.listForRepo, {
    ...api.at,
    creator: author,
    since,
    state: "all",
    per_page: 100,
  });
  const found = z
    .array(listedIssueSchema)
    .parse(listed)
    .find((issue) => issue.user?.login === author && issue.body?.startsWith(marker));
  return found ? { number: found.number, node_id: found.node_id, url: found.html_url } : null;
}
