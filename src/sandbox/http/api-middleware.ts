import { createHash } from "node:crypto";
import type { Next } from "hono";
import { actorFor, canSee, findRepository, repositoryNamed } from "../access.js";
import { requireLiveInstallation } from "../domain/installation.js";
import { ApiError } from "../errors.js";
import { isMutation } from "../graphql/operation.js";
import { fullName } from "../json/repository.js";
import { API_VERSIONS, forVersion } from "./api-version.js";
import type { Call } from "./context.js";
import { injectedFailure, injectedRateLimit, injectedRefusal } from "./injected-faults.js";

export function tokenOf(c: Call): string | null {
  return /^(?:token|bearer) (.+)$/i.exec(c.req.header("authorization") ?? "")?.[1] ?? null;
}

/** What every API call goes through: version, credentials, faults, the request log and the observer. */
export async function apiMiddleware(c: Call, next: Next): Promise<void> {
  const hub = c.get("hub");
  c.set("apiVersion", c.req.header("x-github-api-version") ?? API_VERSIONS[0]);
  const badVersion = unknownVersion(c);
  if (badVersion) {
    c.res = badVersion;
    return;
  }
  authenticate(c);
  await readBody(c);

  const actor = c.get("actor");
  const isApp = actor === null || actor.app === hub.state.app;
  if (isApp && !c.req.path.endsWith("/access_tokens")) {
    hub.requests.push({ method: c.req.method, path: c.req.path, write: c.get("write") });
  }
  const failure = isApp ? injectedFailure(c) : null;
  const refusal =
    (isApp && (injectedRateLimit(c) ?? injectedRefusal(c))) ||
    (failure?.takesEffect === false && failure.reply) ||
    redirectIfMoved(c);
  if (refusal) {
    c.res = refusal;
    return;
  }
  await next();
  await finishReply(c);
  if (failure) {
    replaceReply(c, failure.reply);
  }
}

function unknownVersion(c: Call): Response | null {
  const known: readonly string[] = API_VERSIONS.slice(0, c.get("hub").isEnterpriseServer ? 1 : 2);
  const version = c.get("apiVersion");
  if (known.includes(version)) {
    return null;
  }
  const errors = `The X-GitHub-API-Version ${version} is not supported. Use one of: ${known.join(", ")}.`;
  return Response.json({ ...new ApiError(400, "Bad Request").body(), errors }, { status: 400 });
}

function authenticate(c: Call): void {
  const hub = c.get("hub");
  const token = tokenOf(c);
  if (token === null) {
    throw new ApiError(401, "Requires authentication");
  }
  const actor = actorFor(hub, token);
  if (!actor && !hub.tokens.isAppJwt(token, hub.state.app.id)) {
    throw new ApiError(401, "Bad credentials");
  }
  if (actor?.grant && actor.app === hub.state.app) {
    requireLiveInstallation(hub);
  }
  c.set("actor", actor);
}

/** GitHub answers at a repository's former name with a redirect that keeps the method. */
function redirectIfMoved(c: Call): Response | null {
  const hub = c.get("hub");
  const [, owner = "", name = ""] = /^\/repos\/([^/]+)\/([^/]+)/.exec(c.req.path) ?? [];
  const [repo, actor] = [findRepository(hub, owner, name), c.get("actor")];
  if (!repo || repositoryNamed(hub, owner, name) || !actor || !canSee({ hub, repo, actor })) {
    return null;
  }
  const url = c.req.url.replace(`/repos/${owner}/${name}`, `/repos/${fullName(repo)}`);
  const status = c.get("write") ? 307 : 301;
  return Response.json(
    { message: "Moved Permanently", url },
    { status, headers: { location: url } },
  );
}

async function readBody(c: Call): Promise<void> {
  const reads = c.req.method === "GET" || c.req.method === "HEAD";
  const text = reads ? "" : await c.req.text();
  try {
    c.set("body", text === "" ? undefined : JSON.parse(text));
  } catch {
    throw new ApiError(400, "Problems parsing JSON");
  }
  c.set("write", c.req.path === "/graphql" ? isMutation(c.get("body")) : !reads);
}

/** Hono copies the old reply's headers onto a new one unless the old is cleared first. */
function replaceReply(c: Call, reply: Response): void {
  c.res = undefined;
  c.res = reply;
}

async function finishReply(c: Call): Promise<void> {
  const { status } = c.res;
  const headers = new Headers(c.res.headers);
  const apiVersion = c.get("apiVersion");
  let text: string | undefined;
  if (headers.get("content-type")?.startsWith("application/json")) {
    text = forVersion(apiVersion, c.req.path, await c.res.text());
    headers.set("content-type", "application/json; charset=utf-8");
    headers.set("x-github-api-version-selected", apiVersion);
    if (c.req.method === "GET" && status === 200) {
      headers.set("etag", `W/"${createHash("sha256").update(text).digest("hex")}"`);
    }
    const unchanged = headers.get("etag") === c.req.header("if-none-match");
    replaceReply(
      c,
      new Response(unchanged ? null : text, { status: unchanged ? 304 : status, headers }),
    );
  }
  c.get("hub").observe?.({
    kind: "api",
    method: c.req.method,
    path: new URL(c.req.url).pathname.replace(/^\/api(?:\/v3)?/, ""),
    query: c.req.query(),
    apiVersion,
    requestBody: c.get("body"),
    status,
    responseBody: text === undefined ? undefined : JSON.parse(text),
  });
}
