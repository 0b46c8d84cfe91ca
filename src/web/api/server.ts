import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { Logger } from "pino";
import { z } from "zod";
import type { Services } from "../../app/services.js";
import { TokenRefused } from "../../app/tokens/manage.js";
import { viewerOfToken } from "../../app/tokens/sign-in.js";
import { InstallationGone, RateLimited } from "../../github/errors.js";
import { RepositoryGone } from "../../github/graphql.js";
import { megabytes } from "../../model/limits.js";
import { UserError } from "../../model/user-error.js";
import { hasRole, type Viewer } from "../../model/viewer.js";
import { interestOf } from "../address.js";
import { ApiError, notFound } from "./error.js";
import { JSON_LINES, openApiDocument } from "./openapi.js";
import type { ApiRoute } from "./route.js";
import { CHUNKED, streamOf } from "./stream.js";

export const LARGEST_BODY = 2 * 1024 * 1024;

export interface ApiOptions {
  services: Services;
  adminToken: string | undefined;
}

type Api = { Variables: { viewer: Viewer; callerLeft: AbortSignal } };

/** Only the OpenAPI document is served without a sign-in. */
export function createApi(routes: readonly ApiRoute[], options: ApiOptions): Hono<Api> {
  const api = new Hono<Api>();
  let document: Record<string, unknown> | undefined;
  api.get("/openapi.json", (context) => {
    document ??= openApiDocument(routes);
    return context.json(document);
  });
  api.use(async (context, next) => {
    // The signal is made when first asked for, and misses whatever happened before.
    context.set("callerLeft", context.req.raw.signal);
    context.header("cache-control", "no-store");
    context.header("x-content-type-options", "nosniff");
    context.set("viewer", await signIn(context, options));
    await next();
  });
  api.use(bodyLimit({ maxSize: LARGEST_BODY, onError: refuseLargeBody }));
  for (const route of routes) {
    api.on(route.method, honoPath(route), (context) => answer(route, context, options));
  }
  for (const route of routes) {
    api.all(honoPath(route), (context) => {
      const allowed = routes.filter(({ path }) => path === route.path).map(({ method }) => method);
      context.header("allow", allowed.join(", ").toUpperCase());
      throw new ApiError(405, `This route takes ${allowed.join(" or ").toUpperCase()}.`);
    });
  }
  api.all("*", () => {
    throw notFound();
  });
  return api.onError((error, context) => refuse(error, context, options.services.log));
}

function honoPath({ path }: ApiRoute): string {
  return path.replace(/\{(\w+)\}/g, ":$1");
}

export function bearerOf(context: Context): string | undefined {
  return /^bearer +(\S+)$/i.exec(context.req.header("authorization") ?? "")?.[1];
}

async function signIn(context: Context, { services, adminToken }: ApiOptions): Promise<Viewer> {
  const secret = bearerOf(context);
  if (secret === undefined) {
    throw new ApiError(401, "Send an API token in the header `Authorization: Bearer TOKEN`.");
  }
  const viewer = await viewerOfToken(services, secret, { adminToken, ...interestOf(context) });
  if (viewer === null) {
    throw new ApiError(401, "The token is unknown or was revoked.");
  }
  return viewer;
}

async function answer(
  route: ApiRoute,
  context: Context<Api>,
  { services }: ApiOptions,
): Promise<Response> {
  const viewer = context.get("viewer");
  if (!hasRole(viewer, route.role)) {
    throw new ApiError(403, `This needs a token with the role ${route.role}.`);
  }
  const given = route.method === "get" ? context.req.query() : await readBody(context, route);
  const input = { ...given, ...context.req.param() };
  const now = services.github.clock.now();
  const reply = await route.handle({ services, db: services.db, now, viewer, input });
  if (!route.streamed) {
    return context.body(JSON.stringify(reply), 200, { "content-type": "application/json" });
  }
  // That is what a streamed route gives.
  const stream = streamOf(reply as AsyncIterable<string>, context.get("callerLeft"), services.log);
  return context.body(stream, 200, { "content-type": JSON_LINES, ...CHUNKED });
}

async function readBody(
  context: Context<Api>,
  { listAs }: ApiRoute,
): Promise<Record<string, unknown>> {
  const text = await context.req.text();
  try {
    const body: unknown = JSON.parse(text || "{}");
    return listAs !== undefined && Array.isArray(body)
      ? { [listAs]: body }
      : z.record(z.string(), z.unknown()).parse(body);
  } catch {
    throw new ApiError(400, "The body must be a JSON object.", "body");
  }
}

function refuseLargeBody(): never {
  throw new ApiError(413, `The body may be at most ${megabytes(LARGEST_BODY)}.`, "body");
}

function refuse(error: Error, context: Context<Api>, log: Logger): Response {
  const refusal = refusalOf(error);
  if (refusal === null) {
    log.error({ err: error, path: context.req.path }, "An API request failed");
    return context.json({ error: "The server failed. Its log has the cause.", field: null }, 500);
  }
  if (refusal.status === 401) {
    context.header("www-authenticate", "Bearer");
  }
  if (refusal.status === 429) {
    context.header("retry-after", "60");
  }
  return context.json({ error: refusal.message, field: refusal.field }, refusal.status);
}

/** Null for a fault of the server's own. */
function refusalOf(error: Error): ApiError | null {
  if (error instanceof UserError) {
    return new ApiError(400, error.message, error instanceof TokenRefused ? error.field : null);
  }
  if (error instanceof RateLimited) {
    return new ApiError(429, `${error.message} Try again later.`);
  }
  if (error instanceof InstallationGone || error instanceof RepositoryGone) {
    return new ApiError(409, `${error.message} Install the App on this repository again.`);
  }
  return error instanceof ApiError ? error : null;
}
