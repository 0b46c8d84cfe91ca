import type { Context, Hono } from "hono";
import type { z } from "zod";
import { canSee, findRepository, type Need, permit } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { Hub, Scope } from "../hub.js";
import type { Actor } from "../state.js";

export interface Env {
  Variables: {
    hub: Hub;
    /** On API routes, who calls. Null for the App's JWT. */
    actor: Actor | null;
    apiVersion: string;
    /** On API routes, the parsed JSON body. */
    body: unknown;
    /** Whether the call changes anything. */
    write: boolean;
  };
}

export type Server = Hono<Env>;
export type Call = Context<Env>;

export function caller(c: Call): Actor {
  const actor = c.get("actor");
  if (!actor) {
    throw new ApiError(401, "Bad credentials");
  }
  return actor;
}

/** Guards a route under `/repos/:owner/:repo`: 404 if it is hidden, 403 if the need is not met. */
export function enter(c: Call, need: Need): Scope {
  const hub = c.get("hub");
  const actor = caller(c);
  const repo = found(findRepository(hub, param(c, "owner"), param(c, "repo")));
  const scope = found(canSee({ hub, repo, actor }) ? { hub, repo, actor } : null);
  permit(scope, need);
  return scope;
}

export function param(c: Call, name: string): string {
  return found(c.req.param(name));
}

export function numberParam(c: Call, name: string): number {
  const text = param(c, name);
  return found(/^\d+$/.test(text) ? Number(text) : null);
}

/** The request's body, or a 422. */
export function bodyOf<T>(c: Call, schema: z.ZodType<T>): T {
  return validated(schema, c.get("body") ?? {});
}

export function queryOf<T>(c: Call, schema: z.ZodType<T>): T {
  return validated(schema, c.req.query());
}

export function validated<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) {
    return parsed.data;
  }
  const problems = parsed.error.issues.map(({ path, message }) =>
    path.length > 0 ? `For '${path.join("/")}': ${message}.` : `${message}.`,
  );
  throw new ApiError(422, `Invalid request.\n\n${problems.join("\n")}`);
}
