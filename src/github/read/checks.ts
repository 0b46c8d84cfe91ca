import { z } from "zod";
import type { OtherCheck } from "../../model/gate/facts.js";
import type { CommitChecks, OwnCheck } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { nodesOf, pageOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";
import { readOtherRuns, SUITES, suiteSchema } from "./suites.js";

/** Needs the variable `$app: Int!`. Our own suite is asked for by itself, so it is never paged away. */
export const COMMIT_CHECKS = `oid ... on Commit {
  tree { oid }
  own: checkSuites(first: 10, filterBy: { appId: $app }) { nodes {
    databaseId
    checkRuns(first: 50, filterBy: { checkType: LATEST }) { nodes {
      databaseId name status conclusion title summary
    } }
  } }
  checkSuites(first: 100) { ${SUITES} }
  status { contexts { context state targetUrl createdAt } }
}`;

const ownRunSchema = z
  .object({
    databaseId: z.number(),
    name: z.string(),
    status: z.string(),
    conclusion: z.string().toLowerCase().nullable(),
    title: z.string().nullable(),
    summary: z.string().nullable(),
  })
  .transform(
    (run): OwnCheck => ({
      id: run.databaseId,
      name: run.name,
      status: run.status === "COMPLETED" ? "completed" : "in_progress",
      conclusion: run.conclusion,
      title: run.title ?? "",
      summary: run.summary ?? "",
    }),
  );

const statusSchema = z
  .object({
    context: z.string(),
    state: z.string().toLowerCase(),
    targetUrl: z.string().nullable(),
    createdAt: timeSchema,
  })
  .transform((status): OtherCheck => {
    const pending = status.state === "pending" || status.state === "expected";
    return {
      name: status.context,
      app: null,
      state: pending ? "pending" : status.state,
      url: status.targetUrl,
      completed_at: pending ? null : status.createdAt,
    };
  });

export const checksNodeSchema = z.object({
  oid: z.string(),
  tree: z.object({ oid: z.string() }),
  own: nodesOf(z.object({ databaseId: z.number(), checkRuns: nodesOf(ownRunSchema) })),
  checkSuites: pageOf(suiteSchema),
  status: z.object({ contexts: z.array(statusSchema) }).nullable(),
});

export async function toCommitChecks(
  api: RepositoryApi,
  { oid, tree, own, checkSuites, status }: z.infer<typeof checksNodeSchema>,
): Promise<CommitChecks> {
  const ownIds = own.map(({ databaseId }) => databaseId);
  const { runs, complete } = await readOtherRuns(api, oid, checkSuites, ownIds);
  return {
    commit: oid,
    tree: tree.oid,
    own: own.flatMap((suite) => suite.checkRuns).sort((a, b) => b.id - a.id),
    others: [...runs, ...(status?.contexts ?? [])],
    complete,
  };
}

export async function readCommitChecks(api: RepositoryApi, commit: string): Promise<CommitChecks> {
  const { object } = await queryRepository(
    api,
    {
      name: "CommitChecks",
      parameters: "$commit: GitObjectID! $app: Int!",
      selection: `object(oid: $commit) { ${COMMIT_CHECKS} }`,
      schema: z.object({ object: checksNodeSchema }),
    },
    { commit, app: api.appId },
  );
  return toCommitChecks(api, object);
}
