import { z } from "zod";
import type { CommitChecks, PullThread } from "../../model/thread.js";
import { ACTOR, actorSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import {
  type Connection,
  firstPage,
  nodesOf,
  pageOf,
  queryRepository,
  restOf,
} from "../graphql.js";
import { timeSchema } from "../time.js";
import { COMMIT_CHECKS, checksNodeSchema, readCommitChecks, toCommitChecks } from "./checks.js";
import { lookUp, type References, toReferences } from "./linked-issues.js";
import { STANDING, type Standing, toStanding } from "./policy-files.js";
import { COMMENTS, REVIEWS } from "./posts.js";

const THREADS: Connection<{ isResolved: boolean }> = {
  field: "reviewThreads",
  nodes: "isResolved",
  item: z.object({ isResolved: z.boolean() }),
};

const CLOSING: Connection<{ number: number; repository: { id: string } }> = {
  field: "closingIssuesReferences",
  nodes: "number repository { id }",
  item: z.object({ number: z.number(), repository: z.object({ id: z.string() }) }),
};

const PULL = `id number url title body state isDraft createdAt updatedAt lastEditedAt
  author { ${ACTOR} } mergeable changedFiles mergeCommit { oid }
  headRefName headRefOid headRepository { nameWithOwner } isCrossRepository
  baseRefName baseRefOid baseRef { target { oid } }
  retargets: timelineItems(
    last: 1, itemTypes: [BASE_REF_CHANGED_EVENT, AUTOMATIC_BASE_CHANGE_SUCCEEDED_EVENT]
  ) { nodes {
    ... on BaseRefChangedEvent { createdAt } ... on AutomaticBaseChangeSucceededEvent { createdAt }
  } }
  forcePushes: timelineItems(last: 1, itemTypes: [HEAD_REF_FORCE_PUSHED_EVENT]) {
    nodes { ... on HeadRefForcePushedEvent { createdAt } }
  }
  stack { baseRefName entries(first: 100) { nodes {
    position pullRequest { number state headRefOid }
  } } }
  ${[COMMENTS, REVIEWS, THREADS, CLOSING].map(firstPage).join(" ")}`;

const objectSchema = z.object({ oid: z.string() });

const stackSchema = z.object({
  baseRefName: z.string(),
  entries: nodesOf(
    z.object({
      position: z.number(),
      pullRequest: z
        .object({ number: z.number(), state: z.string(), headRefOid: z.string() })
        .nullable(),
    }),
  ),
});

const pullSchema = z.object({
  id: z.string(),
  number: z.number(),
  url: z.string(),
  title: z.string(),
  body: z.string(),
  state: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["open", "closed", "merged"])),
  isDraft: z.boolean(),
  createdAt: timeSchema,
  updatedAt: timeSchema,
  lastEditedAt: timeSchema.nullable(),
  author: actorSchema,
  mergeable: z.string(),
  changedFiles: z.number(),
  mergeCommit: objectSchema.nullable(),
  headRefName: z.string(),
  headRefOid: z.string(),
  headRepository: z.object({ nameWithOwner: z.string() }).nullable(),
  isCrossRepository: z.boolean(),
  baseRefName: z.string(),
  baseRefOid: z.string(),
  baseRef: z.object({ target: objectSchema }).nullable(),
  retargets: nodesOf(z.object({ createdAt: timeSchema })),
  forcePushes: nodesOf(z.object({ createdAt: timeSchema })),
  stack: stackSchema.nullable().default(null),
  comments: pageOf(COMMENTS.item),
  reviews: pageOf(REVIEWS.item),
  reviewThreads: pageOf(THREADS.item),
  closingIssuesReferences: pageOf(CLOSING.item),
});

export interface PullReading {
  standing: Standing;
  pull: PullThread;
  checks: CommitChecks;
  references: References;
}

/** One call, given the numbers that it referred to when it was last read. Null if it is gone. */
export async function readPull(
  api: RepositoryApi,
  number: number,
  referred: readonly number[],
): Promise<PullReading | null> {
  const reply = await queryRepository(
    api,
    {
      name: "Pull",
      parameters: "$number: Int! $head: String! $app: Int!",
      selection: `${STANDING} pullRequest(number: $number) { ${PULL} }
        head: object(expression: $head) { ${COMMIT_CHECKS} } ${lookUp(referred)}`,
      schema: z.looseObject({
        pullRequest: pullSchema.nullable(),
        head: checksNodeSchema.nullable(),
      }),
    },
    { number, head: `refs/pull/${number}/head`, app: api.appId },
  );
  if (reply.pullRequest === null) {
    return null;
  }
  const pull = await toPullThread(api, reply.pullRequest);
  // The ref can trail the pull request by a moment.
  const checks =
    reply.head?.oid === pull.head
      ? toCommitChecks(api, reply.head)
      : readCommitChecks(api, pull.head);
  return {
    standing: toStanding(reply),
    pull,
    checks: await checks,
    references: toReferences(reply),
  };
}

async function toPullThread(
  api: RepositoryApi,
  node: z.infer<typeof pullSchema>,
): Promise<PullThread> {
  const owner = { type: "PullRequest", id: node.id } as const;
  const reviews = await restOf(api, owner, REVIEWS, node.reviews);
  const threads = await restOf(api, owner, THREADS, node.reviewThreads);
  const closing = await restOf(api, owner, CLOSING, node.closingIssuesReferences);
  return {
    number: node.number,
    node_id: node.id,
    url: node.url,
    title: node.title,
    body: node.body,
    state: node.state,
    draft: node.isDraft,
    author: node.author,
    created_at: node.createdAt,
    updated_at: node.updatedAt,
    edited_at: node.lastEditedAt,
    retargeted_at: node.retargets[0]?.createdAt ?? null,
    force_pushed_at: node.forcePushes[0]?.createdAt ?? null,
    head: node.headRefOid,
    head_ref: node.headRefName,
    head_repository: node.headRepository?.nameWithOwner ?? null,
    from_fork: node.isCrossRepository,
    base_ref: node.baseRefName,
    // `baseRefOid` is the base as of the last push to the head, not its tip.
    base: node.baseRef?.target.oid ?? node.baseRefOid,
    merge_commit: node.mergeCommit?.oid ?? null,
    conflicting: node.mergeable === "CONFLICTING",
    changed_files: node.changedFiles,
    stack: node.stack && toStack(node.stack, node.number),
    comments: await restOf(api, owner, COMMENTS, node.comments),
    reviews: reviews.filter((review) => review !== null),
    unresolved_threads: threads.filter((thread) => !thread.isResolved).length,
    closing_issues: closing
      .filter((issue) => issue.repository.id === api.nodeId)
      .map((issue) => issue.number),
  };
}

function toStack(stack: z.infer<typeof stackSchema>, number: number): PullThread["stack"] {
  const own = stack.entries.find((entry) => entry.pullRequest?.number === number);
  const below = stack.entries
    .filter((entry) => entry.position < (own?.position ?? Number.POSITIVE_INFINITY))
    .flatMap(({ pullRequest: pull }) => {
      // A closed one counts: its commits are still in the branches above it.
      const isLanded = pull === null || pull.state === "MERGED";
      return isLanded ? [] : [{ number: pull.number, head: pull.headRefOid }];
    });
  return { base_ref: stack.baseRefName, below };
}
