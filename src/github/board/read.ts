import { z } from "zod";
import type { Board, BoardItem } from "../../model/board.js";
import type { RepositoryApi } from "../client.js";
import { allPages, graphql, nodesOf, PAGE_INFO, pageOf, queryRepository } from "../graphql.js";

const FIELD_ID = "field { ... on ProjectV2FieldCommon { id } }";

/** A board has 50 fields at most. Archived items are left out unless they are asked for. */
const ITEMS = `items(first: 100, after: $after, archivedStates: [ARCHIVED, NOT_ARCHIVED]) {
  totalCount ${PAGE_INFO}
  nodes {
    id isArchived creator { __typename }
    content { ... on Issue { id } ... on DraftIssue { id title body } }
    fieldValues(first: 50) { nodes {
      ... on ProjectV2ItemFieldValueCommon { ${FIELD_ID} }
      ... on ProjectV2ItemFieldSingleSelectValue { optionId }
      ... on ProjectV2ItemFieldTextValue { text }
      ... on ProjectV2ItemFieldDateValue { date }
    } }
  }
}`;

const BOARD = `id number url closed public updatedAt
  repositories(first: 100) { totalCount nodes { id } }
  fields(first: 50) { nodes {
    ... on ProjectV2FieldCommon { id name dataType }
    ... on ProjectV2SingleSelectField { options { id name color description } }
  } }
  statusUpdates(first: 50) { nodes { id status body } }
  ${ITEMS}`;

const id = z.string();
const maybeText = z.string().nullish();

const valueSchema = z.object({
  field: z.object({ id }).optional(),
  optionId: maybeText,
  text: maybeText,
  date: maybeText,
});

const itemSchema = z
  .object({
    id,
    isArchived: z.boolean(),
    creator: z.object({ __typename: z.string() }).nullable(),
    content: z.object({ id: maybeText, title: maybeText, body: maybeText }).nullable(),
    fieldValues: nodesOf(valueSchema),
  })
  .transform(({ content, ...item }): BoardItem => {
    const { id: contentId = null, title = null, body = null } = content ?? {};
    const values = item.fieldValues.flatMap(({ field, optionId, text, date }) =>
      field ? [[field.id, optionId ?? text ?? date ?? ""]] : [],
    );
    return {
      id: item.id,
      archived: item.isArchived,
      added_by_app: item.creator?.__typename === "Bot",
      issue_id: title === null ? contentId : null,
      draft: contentId && title !== null ? { id: contentId, title, body: body ?? "" } : null,
      values: Object.fromEntries(values),
    };
  });

const fieldSchema = z
  .object({
    id,
    name: z.string(),
    dataType: z.string(),
    options: z
      .array(z.object({ id, name: z.string(), color: z.string(), description: z.string() }))
      .default([]),
  })
  .transform(({ dataType, ...field }) => ({ ...field, data_type: dataType }));

const counted = z.object({ totalCount: z.number() });

const boardSchema = z.object({
  id,
  number: z.number(),
  url: z.string(),
  closed: z.boolean(),
  public: z.boolean(),
  updatedAt: z.string(),
  repositories: counted.extend({ nodes: z.array(z.object({ id }).nullable()) }),
  fields: nodesOf(fieldSchema),
  statusUpdates: nodesOf(
    z.object({ id, status: z.string().nullable(), body: z.string().nullable() }),
  ),
  items: counted.and(pageOf(itemSchema)),
});

/** What one call tells of a board: all but the items after the first 100. */
export interface Glance {
  board: Board;
  updated_at: string;
  item_count: number;
  next: string | null;
}

export interface BoardOwner {
  id: string;
  personal: boolean;
}

const OWNER = "__typename id";
const ownerSchema = z.object({ __typename: z.string(), id });

function ownerOf(owner: z.infer<typeof ownerSchema>): BoardOwner {
  return { id: owner.id, personal: owner.__typename === "User" };
}

function glanceOf(api: RepositoryApi, read: z.infer<typeof boardSchema>): Glance {
  const { repositories, statusUpdates, items, updatedAt, ...board } = read;
  // A link that may be on a later page is not made again.
  const linked =
    repositories.totalCount > repositories.nodes.length ||
    repositories.nodes.some((repository) => repository?.id === api.nodeId);
  return {
    board: { ...board, linked, reports: statusUpdates, items: items.items },
    updated_at: updatedAt,
    item_count: items.totalCount,
    next: items.next,
  };
}

/** A number is only ever looked up under the repository's owner, whatever else a token can reach. */
export async function glanceAt(
  api: RepositoryApi,
  number: number,
): Promise<{ owner: BoardOwner; glance: Glance | null }> {
  const { owner } = await queryRepository(
    api,
    {
      name: "Board",
      parameters: "$number: Int! $after: String",
      selection: `owner { ${OWNER} ... on ProjectV2Owner { projectV2(number: $number) { ${BOARD} } } }`,
      schema: z.object({ owner: ownerSchema.extend({ projectV2: boardSchema.nullable() }) }),
    },
    { number },
  );
  return { owner: ownerOf(owner), glance: owner.projectV2 && glanceOf(api, owner.projectV2) };
}

export async function wholeBoard(api: RepositoryApi, { board, next }: Glance): Promise<Board> {
  const document = `query BoardItems($id: ID!, $after: String) {
    node(id: $id) { ... on ProjectV2 { ${ITEMS} } }
  }`;
  const schema = z.object({ node: z.object({ items: pageOf(itemSchema) }) });
  const items = await allPages({ items: board.items, next }, async (after) => {
    const { node } = await graphql(api.octokit, document, { id: board.id, after }, schema);
    return node.items;
  });
  return { ...board, items };
}

/** The oldest board of this title that is linked to the repository. */
export async function findLinkedBoard(
  api: RepositoryApi,
  title: string,
): Promise<{ owner: BoardOwner; number: number | null }> {
  const query = {
    name: "LinkedBoards",
    parameters: "$after: String",
    selection: `owner { ${OWNER} }
      projectsV2(first: 100, after: $after) { ${PAGE_INFO} nodes { number title } }`,
    schema: z.object({
      owner: ownerSchema,
      projectsV2: pageOf(z.object({ number: z.number(), title: z.string() })),
    }),
  };
  const { owner, projectsV2 } = await queryRepository(api, query);
  const boards = await allPages(
    projectsV2,
    async (after) => (await queryRepository(api, query, { after })).projectsV2,
  );
  const numbers = boards.filter((board) => board.title === title).map(({ number }) => number);
  return { owner: ownerOf(owner), number: numbers.length > 0 ? Math.min(...numbers) : null };
}
