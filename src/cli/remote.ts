import { z } from "zod";
import { rootCauseOf, UserError } from "../model/user-error.js";

/** For the reply to begin. A long export then takes as long as it needs. */
const PATIENCE_MS = 60_000;
const REPOSITORIES_NAMED = 10;

export type Query = Record<string, string | number | undefined>;

/** A Proofgate server's API. Paths are under `/api/v1`. */
export interface Remote {
  get<Reply>(path: string, reply: z.ZodType<Reply>, query?: Query): Promise<Reply>;
  post<Reply>(path: string, reply: z.ZodType<Reply>, body?: object): Promise<Reply>;
  stream(path: string, query?: Query): AsyncGenerator<Uint8Array>;
  /** `/repos/OWNER/NAME`: the repository of `--repo`, or else the only one that the token sees. */
  repositoryPath(): Promise<string>;
}

/** A call with a body is a POST. */
interface Call {
  path: string;
  query?: Query;
  body?: object;
}

interface Connection {
  url: string;
  token: string;
  repo: string | undefined;
}

/** The server can't answer now, and may later. */
export class Unavailable extends UserError {}

/** Whether `--url` or PROOFGATE_URL names a server. */
export function hasRemote(options: Record<string, unknown>): boolean {
  return setting(options.url, "PROOFGATE_URL") !== undefined;
}

export function connectRemote(options: Record<string, unknown>): Remote {
  const connection = {
    url: serverUrl(setting(options.url, "PROOFGATE_URL")),
    token: apiToken(setting(options.token, "PROOFGATE_TOKEN")),
    repo: repositoryName(options.repo),
  };
  return {
    get: (path, reply, query) => ask(connection, { path, query }, reply),
    post: (path, reply, body = {}) => ask(connection, { path, body }, reply),
    stream: (path, query) => stream(connection, path, query),
    repositoryPath: async () => `/repos/${connection.repo ?? (await onlyRepository(connection))}`,
  };
}

function setting(option: unknown, variable: string): string | undefined {
  return (typeof option === "string" ? option : process.env[variable])?.trim() || undefined;
}

function serverUrl(given: string | undefined): string {
  if (given === undefined) {
    throw new UserError("Name the Proofgate server with --url, or set PROOFGATE_URL.");
  }
  const url = URL.canParse(given) ? new URL(given) : null;
  if (url === null || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new UserError("--url (or PROOFGATE_URL) must look like https://proofgate.example.com.");
  }
  return url.origin + url.pathname.replace(/(?:\/api\/v1)?\/?$/, "");
}

function apiToken(given: string | undefined): string {
  if (given === undefined || !/^[!-~]+$/.test(given)) {
    throw new UserError(
      "Give an API token with --token, or set PROOFGATE_TOKEN. " +
        "The dashboard's Tokens page makes one, as does `proofgate token create NAME` on the server.",
    );
  }
  return given;
}

function repositoryName(given: unknown): string | undefined {
  if (typeof given === "string" && !/^[\w-]+\/(?!\.\.?$)[\w.-]+$/.test(given)) {
    throw new UserError("--repo must look like OWNER/NAME.");
  }
  return typeof given === "string" ? given : undefined;
}

async function onlyRepository(connection: Connection): Promise<string> {
  const schema = z.object({ items: z.array(z.object({ full_name: z.string() })) });
  const call = { path: "/repos", query: { limit: REPOSITORIES_NAMED } };
  const { items } = await ask(connection, call, schema);
  const [only, ...others] = items.map(({ full_name }) => full_name);
  if (only === undefined) {
    throw new UserError("This token sees no repository. Install the App on one first.");
  }
  if (others.length > 0) {
    const names = [only, ...others].join(", ");
    throw new UserError(`This token sees several repositories. Choose one with --repo: ${names}.`);
  }
  return only;
}

async function ask<Reply>(
  connection: Connection,
  call: Call,
  schema: z.ZodType<Reply>,
): Promise<Reply> {
  const response = await send(connection, call);
  const parsed = schema.safeParse(await response.json().catch(() => undefined));
  if (!parsed.success) {
    throw new UserError(
      `${connection.url} gave an answer that this command can't read. ` +
        "Use the same release of Proofgate as the server.",
    );
  }
  return parsed.data;
}

async function* stream(
  connection: Connection,
  path: string,
  query?: Query,
): AsyncGenerator<Uint8Array> {
  const { body } = await send(connection, { path, query });
  try {
    yield* body ?? [];
  } catch (error) {
    throw new UserError(
      `${connection.url} broke off its answer: ${rootCauseOf(error)}. Try again.`,
    );
  }
}

async function send(connection: Connection, { path, query = {}, body }: Call): Promise<Response> {
  const url = new URL(`${connection.url}/api/v1${path}`);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) {
      url.searchParams.set(name, String(value));
    }
  }
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(new Error("it did not answer")), PATIENCE_MS);
  const response = await fetch(url, {
    method: body === undefined ? "GET" : "POST",
    headers: { authorization: `Bearer ${connection.token}`, "content-type": "application/json" },
    body: JSON.stringify(body),
    redirect: "manual",
    signal: patience.signal,
  })
    .catch((error: unknown) => {
      throw new Unavailable(
        `Cannot reach ${connection.url}: ${rootCauseOf(error)}. ` +
          "Check --url (or PROOFGATE_URL), and that the server is running.",
      );
    })
    .finally(() => clearTimeout(timer));
  const isJson = response.headers.get("content-type")?.startsWith("application/json") ?? false;
  if (!response.ok || !isJson) {
    const explanation = await explainRefusal(connection, response);
    throw response.status >= 500 ? new Unavailable(explanation) : new UserError(explanation);
  }
  return response;
}

async function explainRefusal({ url, repo }: Connection, response: Response): Promise<string> {
  const { status, headers } = response;
  const body = await response.json().catch(() => undefined);
  const error = z.object({ error: z.string() }).safeParse(body).data?.error;
  if (headers.has("location")) {
    return `${url} redirects to ${headers.get("location")}. Give the final address as --url.`;
  }
  if (error === undefined) {
    return `${url} does not answer as a Proofgate server (HTTP ${status}). Check --url.`;
  }
  if (status === 401) {
    return `${error} Check --token (or PROOFGATE_TOKEN).`;
  }
  if (status === 404 && repo !== undefined) {
    return `${error} Check that the App is installed on ${repo}, and that the token may see it.`;
  }
  return status === 404 ? `${error} Check the number, the id or the name that was given.` : error;
}
