import { expect } from "vitest";
import { wantedBoard } from "../../src/markdown/board/wanted.js";
import type { Tree } from "./contract-descriptions.js";

export function projectRecord(project_id: string, derived_status = "PASS", rest: Tree = {}): Tree {
  return {
    project_id,
    title: project_id,
    state: "active",
    derived_status,
    mode: "PIPELINE",
    endpoints: [{ endpoint_id: "build", status: derived_status, reasons: [] }],
    cadence: { next_checkin_due: "2026-03-09T02:00:00Z" },
    next_pointer: "Check in",
    ...rest,
  };
}

export function unitRecord(node_id: string, rest: Tree = {}): Tree {
  const usual = { type: "sprint", state: "active", mode: "TOOLSMITH", project_id: null };
  const times = { closed_at: null, due: "2026-03-05T12:00:00Z" };
  return { node_id, next_pointer: "Write it", ...usual, ...times, ...rest };
}

/** What a repository wants of a board, from the parts of a frontier that a board shows. */
export function wanting(
  frontier: Tree,
  repository = { id: 1, full_name: "acme/app" },
  shared = false,
) {
  const usual: Tree = {
    timestamp: "2026-03-02T12:00:00Z",
    timezone: "UTC",
    status: frontier.projects?.[0]?.derived_status ?? "PASS",
    projects: [],
    resting: [],
    units: [],
    wip: { cap: 5, active: 1 },
  };
  return wantedBoard({ ...usual, ...frontier }, repository, { shared });
}

const BOARD = `id number title url
  fields(first: 50) { nodes {
    ... on ProjectV2FieldCommon { id name }
    ... on ProjectV2SingleSelectField { options { id name color description } }
  } }
  statusUpdates(first: 10) { nodes { id status body } }
  items(first: 100) { totalCount nodes {
    id content { ... on Issue { title } ... on DraftIssue { title } }
    fieldValues(first: 50) { nodes {
      ... on ProjectV2ItemFieldValueCommon { field { ... on ProjectV2FieldCommon { name } } }
      ... on ProjectV2ItemFieldSingleSelectValue { value: name }
      ... on ProjectV2ItemFieldTextValue { value: text }
      ... on ProjectV2ItemFieldDateValue { date }
    } }
  } }`;

/** Boards as a person with this token reads and changes them. */
export function boardsAs(api: string, token: string) {
  async function ask(query: string, variables = {}): Promise<Tree> {
    const response = await fetch(`${api}/graphql`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  }

  function attempt(name: string, input: Tree, selection = "clientMutationId") {
    const type = `${name.charAt(0).toUpperCase()}${name.slice(1)}Input!`;
    return ask(`mutation($input: ${type}) { ${name}(input: $input) { ${selection} } }`, { input });
  }

  async function mutate(name: string, input: Tree, selection?: string) {
    const { data, errors } = await attempt(name, input, selection);
    expect(errors).toBeUndefined();
    return data[name];
  }

  function tidy({ fields, items, statusUpdates, ...board }: Tree) {
    const rows = items.nodes.map(({ id, fieldValues }: Tree) => ({
      id,
      ...Object.fromEntries(
        fieldValues.nodes.map(({ field, value, date }: Tree) => [field.name, value ?? date]),
      ),
    }));
    return {
      ...board,
      rows,
      itemCount: items.totalCount,
      reports: statusUpdates.nodes,
      row: (title: string) => rows.find(({ Title }: Tree) => Title === title),
      field: (name: string) => fields.nodes.find((field: Tree) => field.name === name),
    };
  }

  /** Newest first. */
  async function list(login = "acme"): Promise<Tree[]> {
    const { data, errors } = await ask(`{ repositoryOwner(login: "${login}") {
      ... on ProjectV2Owner { projectsV2(first: 50) { nodes { ${BOARD} } } }
    } }`);
    expect(errors).toBeUndefined();
    return data.repositoryOwner.projectsV2.nodes.map(tidy);
  }

  const newest = async (login?: string) => (await list(login))[0];

  async function create(title: string, login = "acme") {
    const { data } = await ask(`{ repositoryOwner(login: "${login}") { id } }`);
    await mutate("createProjectV2", { ownerId: data.repositoryOwner.id, title });
    return newest(login);
  }

  async function addSelect({ id }: Tree, name: string, options: string[]) {
    const singleSelectOptions = options.map((name) => ({ name, color: "PINK", description: "" }));
    const input = { projectId: id, name, dataType: "SINGLE_SELECT", singleSelectOptions };
    await mutate("createProjectV2Field", input);
  }

  function choose(board: Tree, title: string, name: string, option: string) {
    const field = board.field(name);
    return mutate("updateProjectV2ItemFieldValue", {
      projectId: board.id,
      itemId: board.row(title).id,
      fieldId: field.id,
      value: { singleSelectOptionId: field.options.find((each: Tree) => each.name === option).id },
    });
  }

  return { ask, attempt, mutate, list, newest, create, addSelect, choose };
}
