import { GraphqlResponseError } from "@octokit/graphql";
import { z } from "zod";
import type { BoardChange } from "../../model/board.js";
import { messageOf } from "../../model/user-error.js";
import type { RepositoryApi } from "../client.js";
import { statusOf } from "../errors.js";
import { graphql, RepositoryGone } from "../graphql.js";
import { type Mutation, mutationFor } from "./mutations.js";

/** GitHub runs a request's mutations one after another, and cuts it off after ten seconds. */
const BATCH_SIZE = 25;

const DENIALS = ["FORBIDDEN", "INSUFFICIENT_SCOPES"];

const payloadsSchema = z.record(
  z.string(),
  z.object({ item: z.object({ id: z.string() }).nullish() }).nullable(),
);

interface Step {
  change: BoardChange;
  mutation: Mutation;
}

interface Reply extends Step {
  itemId: string | null;
  refusal: string | null;
}

/** What GitHub said, if it was that this token may not do that or can't see the repository. */
export function denialIn(error: unknown): string | null {
  if (error instanceof GraphqlResponseError) {
    return error.errors?.find(({ type }) => DENIALS.includes(type))?.message ?? null;
  }
  if (error instanceof RepositoryGone) {
    return "it can't see this repository";
  }
  return [401, 403].includes(statusOf(error) ?? 0) ? messageOf(error) : null;
}

/** Gives the new board's number. GitHub would make a second of the same title: look first. */
export async function createBoard(
  api: RepositoryApi,
  ownerId: string,
  title: string,
): Promise<number> {
  const { createProjectV2 } = await graphql(
    api.octokit,
    `mutation CreateBoard($input: CreateProjectV2Input!) {
      createProjectV2(input: $input) { projectV2 { number } }
    }`,
    { input: { ownerId, title, repositoryId: api.nodeId } },
    z.object({ createProjectV2: z.object({ projectV2: z.object({ number: z.number() }) }) }),
  );
  return createProjectV2.projectV2.number;
}

function documentOf(mutations: Mutation[]): string {
  const parameters = mutations.map(
    ({ name }, index) => `$m${index}: ${name.charAt(0).toUpperCase()}${name.slice(1)}Input!`,
  );
  const fields = mutations.map(({ name, item }, index) => {
    const selection = item ? `item: ${item} { id }` : "clientMutationId";
    return `m${index}: ${name}(input: $m${index}) { ${selection} }`;
  });
  return `mutation ChangeBoard(${parameters.join(" ")}) { ${fields.join("\n")} }`;
}

/** One request, in which a mutation that is refused does not stop the others. */
async function send(api: RepositoryApi, steps: Step[]): Promise<Reply[]> {
  const mutations = steps.map(({ mutation }) => mutation);
  const variables = Object.fromEntries(mutations.map(({ input }, index) => [`m${index}`, input]));
  try {
    const payloads = await graphql(api.octokit, documentOf(mutations), variables, payloadsSchema);
    return repliesIn(steps, payloads, []);
  } catch (error) {
    if (lacksOptionIds(error) && steps.some(replacesOptions)) {
      return sendWithoutOptions(api, steps);
    }
    if (!(error instanceof GraphqlResponseError) || !error.data) {
      throw error;
    }
    const replies = repliesIn(steps, payloadsSchema.parse(error.data), error.errors ?? []);
    // Linking takes a right in the repository, and a board is of use without it.
    const needed = replies.filter(({ change }) => change.kind !== "link");
    if (denialIn(error) !== null && needed.length > 0 && needed.every(({ refusal }) => refusal)) {
      throw error;
    }
    return replies;
  }
}

/** Such a server runs none of the request. */
function lacksOptionIds(error: unknown): boolean {
  return messageOf(error).includes("not defined on ProjectV2SingleSelectFieldOptionInput");
}

function replacesOptions({ change }: Step): boolean {
  return change.kind === "replace_options";
}

/** Options that were resent without their ids would lose every value, so a person adds the new ones. */
async function sendWithoutOptions(api: RepositoryApi, steps: Step[]): Promise<Reply[]> {
  const options = steps.flatMap(({ change }) =>
    change.kind === "replace_options" ? change.options : [],
  );
  const names = options.filter(({ id }) => id === undefined).map(({ name }) => name);
  const refusal = `this server can't add options to a field, so add them by hand: ${names.join(", ")}`;
  const refused = steps.filter(replacesOptions).map((step) => ({ ...step, itemId: null, refusal }));
  const rest = steps.filter((step) => !replacesOptions(step));
  return rest.length === 0 ? refused : [...refused, ...(await send(api, rest))];
}

function repliesIn(
  steps: Step[],
  payloads: z.infer<typeof payloadsSchema>,
  errors: readonly { path?: readonly unknown[]; message: string }[],
): Reply[] {
  return steps.map((step, index) => {
    const payload = payloads[`m${index}`];
    const said = errors.find(({ path }) => path?.[0] === `m${index}`)?.message;
    const refusal = payload ? null : (said ?? "something that it names no longer exists");
    return { ...step, itemId: payload?.item?.id ?? null, refusal };
  });
}

/** What a reply leads to: a new item's values, or a field's spare name where its own is reserved. */
function sequelTo({ change, itemId, refusal }: Reply): BoardChange[] {
  if ("values" in change && itemId !== null) {
    return change.values.map((value) => ({ kind: "set_value", item_id: itemId, value }));
  }
  if (change.kind === "create_field" && change.spare_name && /reserved/i.test(refusal ?? "")) {
    return [{ ...change, name: change.spare_name, spare_name: null }];
  }
  return [];
}

/** Makes the changes in order, and gives what GitHub said of those that it would not make. */
export async function writeChanges(
  api: RepositoryApi,
  boardId: string,
  changes: readonly BoardChange[],
  beforeRequest: () => void,
): Promise<string[]> {
  const waiting = [...changes];
  const refusals: string[] = [];
  while (waiting.length > 0) {
    beforeRequest();
    const steps = waiting
      .splice(0, BATCH_SIZE)
      .map((change) => ({ change, mutation: mutationFor(change, boardId, api.nodeId) }));
    const replies = await send(api, steps);
    const ends = replies.filter((reply) => sequelTo(reply).length === 0);
    refusals.push(...ends.flatMap(({ refusal }) => refusal ?? []));
    waiting.unshift(...replies.flatMap(sequelTo));
  }
  return refusals;
}
