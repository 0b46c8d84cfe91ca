import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { allPages, nodesOf, PAGE_INFO, type Page, pageOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";
import { STANDING, type Standing, toStanding } from "./policy-files.js";

const PULLS = `pullRequests(first: 100, after: $after, states: [OPEN]) {
  ${PAGE_INFO} nodes { number updatedAt headRefOid }
}`;
const ISSUES = `issues(first: 100, after: $after, filterBy: { since: $since }) {
  ${PAGE_INFO} nodes { number updatedAt labels(first: 100) { nodes { name } } }
}`;

const pullsSchema = pageOf(
  z
    .object({ number: z.number(), updatedAt: timeSchema, headRefOid: z.string() })
    .transform((node) => ({
      number: node.number,
      updated_at: node.updatedAt,
      head: node.headRefOid,
    })),
);

const issuesSchema = pageOf(
  z
    .object({
      number: z.number(),
      updatedAt: timeSchema,
      labels: nodesOf(z.object({ name: z.string() })),
    })
    .transform((node) => ({
      number: node.number,
      updated_at: node.updatedAt,
      labels: node.labels.map(({ name }) => name),
    })),
);

const queueSchema = z
  .object({
    entries: nodesOf(z.object({ headCommit: z.object({ oid: z.string() }).nullable() })),
  })
  .nullable();

export interface Overview {
  standing: Standing;
  open_pulls: { number: number; updated_at: string; head: string }[];
  changed_issues: { number: number; updated_at: string; labels: string[] }[];
  /** The commits that wait in the default branch's merge queue. */
  group_heads: string[];
}

/** Enough to tell which subjects changed unseen. `since` is null on the first look. */
export async function readOverview(api: RepositoryApi, since: string | null): Promise<Overview> {
  const reply = await queryRepository(
    api,
    {
      name: "Overview",
      parameters: "$after: String $since: DateTime",
      selection: `${STANDING} ${PULLS} ${ISSUES}
        mergeQueue { entries(first: 100) { nodes { headCommit { oid } } } }`,
      schema: z.looseObject({
        pullRequests: pullsSchema,
        issues: issuesSchema,
        mergeQueue: queueSchema,
      }),
    },
    { since },
  );

  async function nextPage<Item>(
    parameters: string,
    selection: string,
    schema: z.ZodType<Page<Item>>,
    variables: Record<string, unknown>,
  ): Promise<Page<Item>> {
    const query = { name: "OverviewPage", parameters, selection: `page: ${selection}` };
    const data = await queryRepository(
      api,
      { ...query, schema: z.object({ page: schema }) },
      variables,
    );
    return data.page;
  }

  return {
    standing: toStanding(reply),
    open_pulls: await allPages(reply.pullRequests, (after) =>
      nextPage("$after: String", PULLS, pullsSchema, { after }),
    ),
    changed_issues: await allPages(reply.issues, (after) =>
      nextPage("$after: String $since: DateTime", ISSUES, issuesSchema, { after, since }),
    ),
    group_heads: (reply.mergeQueue?.entries ?? []).flatMap((entry) => entry.headCommit?.oid ?? []),
  };
}
