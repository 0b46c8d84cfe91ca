import { z } from "zod";
import type { OtherCheck } from "../../model/gate/facts.js";
import type { CommitChecks, OwnCheck } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { nodesOf, PAGE_INFO, pageOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";

/** Needs the variable `$app: Int!`. Our own suite is asked for by itself, so it is never paged away. */
export const COMMIT_CHECKS = `oid ... on Commit {
  tree { oid }
  own: checkSuites(first: 10, filterBy: { appId: $app }) { nodes {
    checkRuns(first: 50, filterBy: { checkType: LATEST }) { nodes {
      databaseId name status conclusion title summary
    } }
  } }
  checkSuites(first: 100) { ${PAGE_INFO} nodes {
    app { databaseId slug }
    checkRuns(first: 100, filterBy: { checkType: LATEST }) { ${PAGE_INFO} nodes {
      databaseId name conclusion url completedAt
    } }
  } }
  status { contexts { context state targetUrl createdAt } }
}`;

const runSchema = z.object({
  databaseId: z.number(),
  name: z.string(),
  conclusion: z.string().toLowerCase().nullable(),
});

const ownRunSchema = runSchema
  .extend({ status: z.string(), title: z.string().nullable(), summary: z.string().nullable() })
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

const suiteSchema = z.object({
  app: z.object({ databaseId: z.number(), slug: z.string() }).nullable(),
  checkRuns: pageOf(runSchema.extend({ url: z.string(), completedAt: timeSchema.nullable() })),
});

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

export function commitChecksSchema(appId: number): z.ZodType<CommitChecks> {
  return z
    .object({
      oid: z.string(),
      tree: z.object({ oid: z.string() }),
      own: nodesOf(z.object({ checkRuns: nodesOf(ownRunSchema) })),
      checkSuites: pageOf(suiteSchema),
      status: z.object({ contexts: z.array(statusSchema) }).nullable(),
    })
    .transform(({ oid, tree, own, checkSuites, status }) => {
      const suites = checkSuites.items.filter(({ app }) => app?.databaseId !== appId);
      return {
        commit: oid,
        tree: tree.oid,
        own: own.flatMap((suite) => suite.checkRuns).sort((a, b) => b.id - a.id),
        others: [...newestRuns(suites), ...(status?.contexts ?? [])],
        complete: checkSuites.next === null && suites.every((s) => s.checkRuns.next === null),
      };
    });
}

function newestRuns(suites: z.infer<typeof suiteSchema>[]): OtherCheck[] {
  const runs = suites
    .flatMap(({ app, checkRuns }) => checkRuns.items.map((run) => ({ ...run, app })))
    .sort((a, b) => a.databaseId - b.databaseId);
  const newest = new Map<string, OtherCheck>();
  for (const run of runs) {
    newest.set(`${run.app?.databaseId}/${run.name}`, {
      name: run.name,
      app: run.app?.slug ?? "",
      state: run.conclusion ?? "pending",
      url: run.url,
      completed_at: run.completedAt,
    });
  }
  return [...newest.values()];
}

export async function readCommitChecks(api: RepositoryApi, commit: string): Promise<CommitChecks> {
  const { object } = await queryRepository(
    api,
    {
      name: "CommitChecks",
      parameters: "$commit: GitObjectID! $app: Int!",
      selection: `object(oid: $commit) { ${COMMIT_CHECKS} }`,
      schema: z.object({ object: commitChecksSchema(api.appId) }),
    },
    { commit, app: api.appId },
  );
  return object;
}
