import { z } from "zod";
import type { Services } from "../../app/services.js";
import type { Role } from "../../model/token.js";
import { mayOperate, type Viewer } from "../../model/viewer.js";
import type { StoredRepository } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { findVisibleRepository } from "../../store/tokens/visible.js";
import { ApiError, notFound } from "./error.js";

export interface ApiRequest<Input> {
  services: Services;
  db: Db;
  /** GitHub's time. */
  now: string;
  viewer: Viewer;
  input: Input;
}

interface Description {
  /** OpenAPI's `operationId`. */
  id: string;
  summary: string;
  method: "get" | "post";
  /** By default a GET needs `read`, and a POST `operate`. */
  role?: Role;
  /** Under `/api/v1`, with parameters in braces. */
  path: string;
  /** The reply is JSON Lines: `reply` describes one line, and the handler gives pieces of text. */
  streamed?: true;
  /** A body that is a JSON array is taken as the value of this parameter. */
  listAs?: string;
}

interface Definition<Input extends z.ZodRawShape, Reply, Extra> extends Description {
  /** The path's parameters, with the query's (GET, all text: coerce) or the body's (POST). */
  input: Input;
  reply: z.ZodType<Reply>;
  handle(
    request: ApiRequest<z.output<z.ZodObject<Input>>> & Extra,
  ): Promise<NoInfer<Reply> | AsyncIterable<string>>;
}

/** A row of the table that both the server and the OpenAPI document are made from. */
export interface ApiRoute extends Description {
  role: Role;
  input: z.ZodObject;
  reply: z.ZodType;
  handle(request: ApiRequest<Record<string, unknown>>): Promise<unknown>;
}

export function route<Input extends z.ZodRawShape, Reply>(
  definition: Definition<Input, Reply, unknown>,
): ApiRoute {
  const input = z.strictObject(definition.input);
  return {
    ...definition,
    role: roleOf(definition),
    input,
    handle: (request) => definition.handle({ ...request, input: parseInput(input, request.input) }),
  };
}

/** A route under `/repos/{owner}/{repo}`. Its handler runs only if the viewer may see that one. */
export function repositoryRoute<Input extends z.ZodRawShape, Reply>(
  definition: Definition<Input, Reply, { repository: StoredRepository }>,
): ApiRoute {
  const own = z.strictObject(definition.input);
  return {
    ...definition,
    path: `/repos/{owner}/{repo}${definition.path}`,
    role: roleOf(definition),
    input: z.strictObject({ owner: z.string(), repo: z.string(), ...definition.input }),
    async handle({ input: { owner, repo, ...given }, ...request }) {
      const repository = await findVisibleRepository(
        request.db,
        request.viewer,
        `${owner}/${repo}`,
      );
      if (repository === null) {
        throw notFound();
      }
      if (roleOf(definition) === "operate" && !mayOperate(request.viewer, repository.id)) {
        throw new ApiError(403, "The token's maker can't write to this repository.");
      }
      return definition.handle({ ...request, repository, input: parseInput(own, given) });
    },
  };
}

function roleOf({ method, role }: Description): Role {
  return role ?? (method === "get" ? "read" : "operate");
}

function parseInput<Input>(schema: z.ZodType<Input>, given: unknown): Input {
  const parsed = schema.safeParse(given);
  if (parsed.success) {
    return parsed.data;
  }
  const [issue] = parsed.error.issues;
  if (issue?.code === "unrecognized_keys") {
    const field = [...issue.path, issue.keys[0]].join(".");
    throw new ApiError(400, `${field} is not a parameter of this route.`, field);
  }
  const field = issue?.path.join(".") ?? null;
  throw new ApiError(400, `${field}: ${issue?.message}`, field);
}
