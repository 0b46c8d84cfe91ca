import { posix } from "node:path";
import { z } from "zod";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { OtherCheck } from "../../model/gate/facts.js";
import type { RepositoryApi } from "../client.js";
import { graphql, PAGE_INFO, type Page, pageOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";

/** Every workflow run adds a suite to its commit, so a quiet branch's tip can gather thousands. */
const MOST_EXTRA_CALLS = 20;

const OWN_WORKFLOWS = [WORKFLOW_PATH, AGENT_WORKFLOW_PATH].map(
  (path) => `/actions/workflows/${posix.basename(path)}`,
);

const RUNS = `${PAGE_INFO} nodes { databaseId name conclusion url completedAt }`;

export const SUITES = `${PAGE_INFO} nodes {
  id databaseId app { slug } workflowRun { event workflow { resourcePath } }
  checkRuns(first: 100, filterBy: { checkType: LATEST }) { ${RUNS} }
}`;

const runSchema = z.object({
  databaseId: z.number(),
  name: z.string(),
  conclusion: z.string().toLowerCase().nullable(),
  url: z.string(),
  completedAt: timeSchema.nullable(),
});
type Run = z.infer<typeof runSchema>;

const appSchema = z.object({ slug: z.string().optional() }).nullable();

export const suiteSchema = z.object({
  id: z.string(),
  databaseId: z.number(),
  app: appSchema,
  workflowRun: z
    .object({ event: z.string(), workflow: z.object({ resourcePath: z.string() }) })
    .nullable(),
  checkRuns: pageOf(runSchema),
});
type Suite = z.infer<typeof suiteSchema>;

/** The check runs of a commit that are not Proofgate's, given the first page of its suites. */
export async function readOtherRuns(
  api: RepositoryApi,
  commit: string,
  first: Page<Suite>,
  ownSuites: readonly number[],
): Promise<{ runs: OtherCheck[]; complete: boolean }> {
  let callsLeft = MOST_EXTRA_CALLS;
  async function extended<Item>(
    { items, next }: Page<Item>,
    readPage: (after: string) => Promise<Page<Item>>,
  ): Promise<Page<Item>> {
    if (next === null || callsLeft === 0) {
      return { items, next };
    }
    callsLeft -= 1;
    const page = await readPage(next);
    return extended({ items: [...items, ...page.items], next: page.next }, readPage);
  }

  const listed = await extended(first, (after) => laterSuites(api, commit, after));
  const suites: Suite[] = [];
  for (const suite of listed.items) {
    if (!ownSuites.includes(suite.databaseId) && !isOwnWorkflow(suite)) {
      const checkRuns = await extended(suite.checkRuns, (after) => laterRuns(api, suite, after));
      suites.push({ ...suite, checkRuns });
    }
  }
  return {
    runs: newestRuns(await withApps(api, commit, suites)),
    complete: listed.next === null && suites.every(({ checkRuns }) => checkRuns.next === null),
  };
}

/** GitHub hangs a dispatched run's jobs on the default branch's tip, whichever commit they check. */
function isOwnWorkflow({ workflowRun }: Suite): boolean {
  return OWN_WORKFLOWS.some((ending) => workflowRun?.workflow.resourcePath.endsWith(ending));
}

async function laterSuites(
  api: RepositoryApi,
  commit: string,
  after: string,
): Promise<Page<Suite>> {
  const { object } = await queryRepository(
    api,
    {
      name: "LaterSuites",
      parameters: "$commit: GitObjectID! $after: String!",
      selection: `object(oid: $commit) { ... on Commit {
        checkSuites(first: 100, after: $after) { ${SUITES} }
      } }`,
      schema: z.object({ object: z.object({ checkSuites: pageOf(suiteSchema) }) }),
    },
    { commit, after },
  );
  return object.checkSuites;
}

async function laterRuns(api: RepositoryApi, { id }: Suite, after: string): Promise<Page<Run>> {
  const document = `query LaterRuns($id: ID!, $after: String!) {
    node(id: $id) { ... on CheckSuite {
      checkRuns(first: 100, after: $after, filterBy: { checkType: LATEST }) { ${RUNS} }
    } }
  }`;
  const schema = z.object({ node: z.object({ checkRuns: pageOf(runSchema) }) });
  return (await graphql(api.octokit, document, { id, after }, schema)).node.checkRuns;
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

/**
 * A run replaces only its own earlier self. Actions is one App for all workflows, and a job of one
 * name may run in two of them, or for two events. A skipped job says nothing of one that ran.
 */
function newestRuns(suites: Suite[]): OtherCheck[] {
  const runs = suites
    .flatMap((suite) => suite.checkRuns.items.map((run) => ({ ...run, suite })))
    .sort((a, b) => a.databaseId - b.databaseId);
  const jobsThatRan = new Set(runs.filter((run) => run.conclusion !== "skipped").map(jobOf));
  const newest = new Map<string, OtherCheck>();
  for (const run of runs) {
    if (run.conclusion !== "skipped" || !jobsThatRan.has(jobOf(run))) {
      newest.set(`${run.suite.workflowRun?.event} ${jobOf(run)}`, {
        name: run.name,
        app: run.suite.app?.slug ?? "",
        state: run.conclusion ?? "pending",
        url: run.url,
        completed_at: run.completedAt,
      });
    }
  }
  return [...newest.values()];
}

/** Any other App has one suite on a commit. */
function jobOf({ suite, name }: Run & { suite: Suite }): string {
  return `${suite.workflowRun?.workflow.resourcePath ?? suite.databaseId} ${name}`;
}
