import { Hono } from "hono";
import { except } from "hono/combine";
import { getPath } from "hono/utils/url";
import { mountActions } from "./actions/mount.js";
import { mountControls } from "./controls.js";
import { markStaleRuns } from "./domain/checks.js";
import { runMergeQueues } from "./domain/merge-queue.js";
import { ApiError } from "./errors.js";
import { mountGit } from "./git/smart-http.js";
import { mountGraphql } from "./graphql/mount.js";
import { apiMiddleware } from "./http/api-middleware.js";
import type { Env, Server } from "./http/context.js";
import type { Hub } from "./hub.js";
import { mountOAuth } from "./oauth/mount.js";
import { mountRegistration } from "./oauth/registration.js";
import { BOARD_PAGES } from "./pages/board.js";
import { mountPages } from "./pages/mount.js";
import { mountRest } from "./rest/mount.js";

const LOOPBACK_HOST = /^(?:127\.0\.0\.1|(?:[\w-]+\.)?localhost)$/;
const API_ROOTS = [
  "app",
  "graphql",
  "installation",
  "orgs",
  "rate_limit",
  "repos",
  "repositories",
  "user",
  "users",
];

/** Enterprise Server's layout is the same API under a prefix. */
function routedPath(request: Request): string {
  return getPath(request).replace(/^\/api(?:\/v3(?=\/)|(?=\/graphql$))/, "");
}

export function createServer(hub: Hub): Server {
  const server = new Hono<Env>({ getPath: routedPath });
  server.use(async (c, next) => {
    // Tokens here are no secret, so a web page must not get in by pointing its own name at loopback.
    if (!LOOPBACK_HOST.test(new URL(c.req.url).hostname)) {
      throw new ApiError(403, `The sandbox answers only at ${hub.origin}.`);
    }
    c.set("hub", hub);
    await next();
    c.res.headers.set("date", hub.clock.now().toUTCString());
    if (hub.isEnterpriseServer) {
      c.res.headers.set("x-github-enterprise-version", "3.17.0");
    }
  });
  for (const root of API_ROOTS) {
    server.use(`/${root}/*`, except(BOARD_PAGES, apiMiddleware));
  }
  runMergeQueues(hub);
  hub.onClockMoved.push(() => markStaleRuns(hub));
  mountControls(server, hub);
  mountOAuth(server, hub);
  mountRegistration(server, hub);
  mountRest(server);
  mountGraphql(server);
  mountGit(server, hub);
  mountActions(server, hub);
  mountPages(server, hub);

  server.notFound((c) => {
    const message = `Not Found. The sandbox does not serve ${c.req.method} ${c.req.path}.`;
    return c.json(new ApiError(404, message).body(), 404);
  });
  server.onError((error, c) => {
    const refusal =
      error instanceof ApiError ? error : new ApiError(500, `The sandbox failed: ${error.stack}`);
    return c.json(refusal.body(), refusal.status);
  });
  return server;
}
