import { GraphqlResponseError, withCustomRequest } from "@octokit/graphql";
import { z } from "zod";
import type { Octokit, RepositoryApi } from "./client.js";
import { lacksOf } from "./enterprise-server.js";
import { RateLimited, TOO_QUICKLY } from "./errors.js";

export type Variables = Record<string, unknown>;

/** The documented type, and the one that is sent once the hour's points are spent. */
const RATE_LIMITS = ["RATE_LIMITED", "RATE_LIMIT"];

const OUTAGES = ["INTERNAL", "SERVICE_UNAVAILABLE"];

/**
 * Where a reply can lead out of the installation's reach: to a private App, a private fork, another
 * repository's issues, or a permission that the gate can do without. GitHub gives null and an error.
 */
const MAY_BE_HIDDEN = [
  /\.checkSuites\.nodes\.\d+\.(?:app|workflowRun)\b/,
  /\.pullRequest\.headRepository\b/,
  /\.(?:closingIssuesReferences|blockedBy|blocking|associatedPullRequests|repositories)\.nodes\.\d/,
  /\.items\.nodes\.\d+\.content$/,
  /\.mergeQueue$/,
];

/** Runs a document. What GitHub can't find comes back as null, for the schema to allow or refuse. */
export async function graphql<Data>(
  octokit: Octokit,
  document: string,
  variables: Variables,
  schema: z.ZodType<Data>,
): Promise<Data> {
  const lacks = lacksOf(octokit.request.endpoint.DEFAULTS.baseUrl);
  const sent = lacks.fit(document);
  try {
    return schema.parse(await withCustomRequest(octokit.request)(sent, variables));
  } catch (error) {
    if (!(error instanceof GraphqlResponseError)) {
      throw error;
    }
    const errors = error.errors ?? [];
    if (errors.some(isLimit)) {
      throw new RateLimited(error.headers);
    }
    if (errors.every(leavesNull)) {
      return schema.parse(error.data);
    }
    // A document that names an unknown field is not run at all.
    if (lacks.learnFrom(errors) && lacks.fit(document) !== sent) {
      return graphql(octokit, document, variables, schema);
    }
    throw error;
  }
}

/** A secondary limit may come with status 200, and is known only by its words. */
function isLimit({ type, message }: { type: string; message: string }): boolean {
  return (
    RATE_LIMITS.includes(type) || message === TOO_QUICKLY || /secondary rate limit/.test(message)
  );
}

/** What GitHub said against a mutation. Any other failure is thrown, since asking again may help. */
export function refusalIn(error: unknown): string {
  const [first] = error instanceof GraphqlResponseError ? (error.errors ?? []) : [];
  if (!first || OUTAGES.includes(first.type) || first.message.startsWith("Something went wrong")) {
    throw error;
  }
  return first.message;
}

function leavesNull({ type, path }: { type: string; path?: readonly unknown[] }): boolean {
  const place = path?.join(".") ?? "";
  const isHidden = type === "FORBIDDEN" && MAY_BE_HIDDEN.some((pattern) => pattern.test(place));
  return isHidden || type === "NOT_FOUND";
}

export class RepositoryGone extends Error {
  override readonly name = "RepositoryGone";

  constructor(readonly installationId: number) {
    super(`GitHub no longer shows the repository to the App's installation ${installationId}.`);
  }
}

export interface RepositoryQuery<Data> {
  name: string;
  /** Declarations of the variables, such as `$number: Int!`. */
  parameters?: string;
  selection: string;
  schema: z.ZodType<Data>;
}

/** Asks by the repository's node id, which a rename or a transfer leaves alone. */
export async function queryRepository<Data>(
  api: RepositoryApi,
  { name, parameters = "", selection, schema }: RepositoryQuery<Data>,
  variables: Variables = {},
): Promise<Data> {
  const document = `query ${name}($repository: ID! ${parameters}) {
    node(id: $repository) { ... on Repository { ${selection} } }
  }`;
  const { node } = await graphql(
    api.octokit,
    document,
    { ...variables, repository: api.nodeId },
    z.object({ node: schema.nullable() }),
  );
  if (node === null) {
    throw new RepositoryGone(api.installationId);
  }
  return node;
}

export const PAGE_INFO = "pageInfo { hasNextPage endCursor }";

export interface Page<Item> {
  items: Item[];
  /** The cursor of the next page, or null on the last. */
  next: string | null;
}

/** A connection's nodes. GitHub gives null for those that the App may not see. */
export function nodesOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z
    .object({ nodes: z.array(item.nullable()) })
    .transform(({ nodes }) => nodes.filter((node) => node !== null));
}

export function pageOf<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  const pageInfo = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() });
  return z.object({ nodes: z.array(item.nullable()), pageInfo }).transform((page) => ({
    items: page.nodes.filter((node) => node !== null),
    next: page.pageInfo.hasNextPage ? page.pageInfo.endCursor : null,
  }));
}

export async function allPages<Item>(
  first: Page<Item>,
  readPage: (after: string) => Promise<Page<Item>>,
): Promise<Item[]> {
  const items = [...first.items];
  for (let cursor = first.next; cursor !== null; ) {
    const page = await readPage(cursor);
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

/** A connection on an issue or a pull request that is read whole, however long it is. */
export interface Connection<Item> {
  field: string;
  nodes: string;
  item: z.ZodType<Item>;
}

export function firstPage({ field, nodes }: Connection<unknown>): string {
  return `${field}(first: 100) { ${PAGE_INFO} nodes { ${nodes} } }`;
}

export function restOf<Item>(
  api: RepositoryApi,
  owner: { type: "Issue" | "PullRequest"; id: string },
  { field, nodes, item }: Connection<Item>,
  first: Page<Item>,
): Promise<Item[]> {
  const document = `query NextPage($id: ID!, $after: String!) {
    node(id: $id) { ... on ${owner.type} {
      page: ${field}(first: 100, after: $after) { ${PAGE_INFO} nodes { ${nodes} } }
    } }
  }`;
  const schema = z.object({ node: z.object({ page: pageOf(item) }) });
  return allPages(first, async (after) => {
    const { node } = await graphql(api.octokit, document, { id: owner.id, after }, schema);
    return node.page;
  });
}
