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
    databaseId
    checkRuns(first: 50, filterBy: { checkType: LATEST }) { nodes {
      databaseId name status conclusion title summary
    } }
  } }
  checkSuites(first: 100) { ${PAGE_INFO} nodes {
    databaseId app { slug }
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

const appSchema = z.object({ slug: z.string().optional() }).nullable();

const suiteSchema = z.object({
  databaseId: z.number(),
  app: appSchema,
  checkRuns: pageOf(runSchema.extend({ url: z.string(), completedAt: timeSchema.nullable() })),
});
type Suite = z.infer<typeof suiteSchema>;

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
  const suites = checkSuites.items.filter(({ databaseId }) => !ownIds.includes(databaseId));
  return {
    commit: oid,
    tree: tree.oid,
    own: own.flatMap((suite) => suite.checkRuns).sort((a, b) => b.id - a.id),
    others: [...newestRuns(await withApps(api, oid, suites)), ...(status?.contexts ?? [])],
    complete: checkSuites.next === null && suites.every((s) => s.checkRuns.next === null),
  };
}

const listedSuitesSchema = z.array(z.object({ id: z.number(), app: appSchema }));

/** GraphQL hides a private App, such as a company's own CI, which REST names. */
async function withApps(api: RepositoryApi, commit: string, suites: Suite[]): Promise<Suite[]> {
  if (suites.every(({ app, checkRuns }) => app !== null || checkRuns.items.length === 0)) {
    return suites;
  }
  const listed = await api.octokit.paginate(api.octokit.rest.checks.listSuitesForRef, {
    ...api.at,
    ref: commit,
    per_page: 100,
  });
  const apps = new Map(listedSuitesSchema.parse(listed).map(({ id, app }) => [id, app]));
  return suites.map((suite) => ({
    ...suite,
    app: suite.app ?? apps.get(suite.databaseId) ?? null,
  }));
}

function newestRuns(suites: Suite[]): OtherCheck[] {
  const runs = suites
    .flatMap((suite) => suite.checkRuns.items.map((run) => ({ ...run, suite })))
    .sort((a, b) => a.databaseId - b.databaseId);
  const newest = new Map<string, OtherCheck>();
  for (const { suite, ...run } of runs) {
    // One unknown App's pass must not stand in for another's failure.
    newest.set(`${suite.app?.slug ?? suite.databaseId}/${run.name}`, {
      name: run.name,
      app: suite.app?.slug ?? "",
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
      schema: z.object({ object: checksNodeSchema }),
    },
    { commit, app: api.appId },
  );
  return toCommitChecks(api, object);
}
