import { getRequestListener } from "@hono/node-server";
import { Ajv2020 } from "ajv/dist/2020.js";
import { sql } from "kysely";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { z } from "zod";
import type { Services } from "../../../src/app/services.js";
import { createToken, namedTokens, revokeToken } from "../../../src/app/tokens/manage.js";
import type { Role } from "../../../src/model/token.js";
import { openDatabase } from "../../../src/store/database.js";
import { appendEntry } from "../../../src/store/ledger.js";
import { repositoryRoute } from "../../../src/web/api/route.js";
import { API_ROUTES } from "../../../src/web/api/routes.js";
import { createApi } from "../../../src/web/api/server.js";
import { listen } from "../../../src/web/listen.js";
import { createTestDatabase, silentLog as log } from "../../support/database.js";
import { clientOf } from "../../support/github-client.js";
import { decisionEntry, installRepositories, VAULT, WIKI } from "../../support/ledger.js";

const NOW = "2026-01-01T00:00:00.000Z";
const ADMIN = "a".repeat(32);

const { url: databaseUrl } = await createTestDatabase();
const { db, pool, close } = await openDatabase({ databaseUrl, dataDir: "", log });
afterAll(close);
await installRepositories(db);
await appendEntry(db, decisionEntry());
await appendEntry(db, { ...decisionEntry(), repository_id: VAULT.id, actor: "vault-keeper" });

const echo = repositoryRoute({
  id: "echo",
  summary: "A route that takes a body",
  method: "post",
  path: "/echo",
  input: { count: z.number() },
  reply: z.number(),
  handle: async ({ input }) => (input.count < 0 ? Promise.reject(new Error("inner")) : input.count),
});
const ROUTES = [...API_ROUTES, echo];
// A few routes ask GitHub. This one grants a token, and has nothing else.
let gitHubSays: [status: number, body: object] = [404, { message: "Not Found" }];
const emptyGitHub = await listen(
  ({ url }, response) => {
    const isGrant = url?.endsWith("/access_tokens");
    const grant = { token: "token", expires_at: "2999-01-01T00:00:00Z", permissions: {} };
    response.sendDate = false;
    response.writeHead(isGrant ? 201 : gitHubSays[0], { "content-type": "application/json" });
    response.end(JSON.stringify(isGrant ? grant : gitHubSays[1]));
  },
  { host: "127.0.0.1", port: 0 },
);
afterAll(emptyGitHub.close);
const github = { ...(await clientOf(emptyGitHub.url)), clock: { now: () => NOW } };
const services = { db, log, github, botLogin: async () => "proofgate[bot]" } as Services;
const api = createApi(ROUTES, { services, adminToken: ADMIN });

const tokenFor = async (name: string, role: Role) =>
  (await createToken(db, { name, role, repositories: [WIKI.full_name] }, NOW)).token;
const [READER, OPERATOR] = [await tokenFor("reader", "read"), await tokenFor("op", "operate")];

async function call(token: string | null, path: string, method = "get", body?: string) {
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  const response = await api.request(path, { method, headers, body });
  return { status: response.status, text: await response.text() };
}

const pathIn = (path: string, name: string) => path.replace("{owner}/{repo}", name);

describe.each(ROUTES)("$method $path", ({ method, path, role, streamed }) => {
  it("needs a token, with the role", async () => {
    const own = pathIn(path, WIKI.full_name);
    for (const token of [null, "pgt_unknown"]) {
      expect((await call(token, own, method)).status).toBe(401);
    }
    expect((await call(READER, own, method)).status === 403).toBe(role !== "read");
  });

  it("shows nothing of another repository, not even that it exists", async () => {
    const hidden = await call(OPERATOR, pathIn(path, VAULT.full_name), method);

    expect(hidden.text).not.toContain("vault");
    expect(hidden).toEqual(await call(OPERATOR, pathIn(path, "example/none"), method));
  });

  it("answers as the OpenAPI document says", async () => {
    const { paths, components } = JSON.parse((await call(null, "/openapi.json")).text);
    const { status, text } = await call(ADMIN, pathIn(path, WIKI.full_name), method);
    const { content } = paths[path][method].responses[status === 200 ? 200 : "default"];
    const { schema } = content[streamed ? "application/jsonl" : "application/json"];
    const validate = new Ajv2020({ strict: false }).compile({ ...schema, components });

    expect(status).toBeLessThan(500);
    for (const line of text.trimEnd().split("\n")) {
      expect(validate(JSON.parse(line)) || validate.errors).toBe(true);
    }
  });
});

describe("the API", () => {
  it.each([
    ["get", "/repos?limit=many", undefined, 400, "limit"],
    ["get", "/repos?cursor=1e99", undefined, 400, "cursor"],
    ["get", "/repos?limt=1", undefined, 400, "limt"],
    ["get", "/repos/example/%00/ledger/export", undefined, 404, null],
    ["get", "/repos/example/wiki/units/twelve", undefined, 400, "number"],
    ["get", "/repos/example/wiki/units/99999999999", undefined, 400, "number"],
    ["get", "/repos/example/wiki/units?state=some", undefined, 400, "state"],
    ["get", "/repos/example/wiki/decisions/0", undefined, 400, "sequence"],
    ["get", "/repos/example/wiki/runs/%00", undefined, 404, null],
    ["get", "/repos/example/wiki/projects/%00", undefined, 404, null],
    ["post", "/repos/example/wiki/policy/simulate", "{}", 400, "draft"],
    ["post", "/operations/retry", '{"key":"\\u0000"}', 404, "key"],
    ["post", "/tokens", '{"name":"two words"}', 400, "name"],
    ["post", "/tokens", '{"name":"a","role":"admin"}', 400, "role"],
    ["post", "/tokens", '{"name":"a","repositories":["example/vault"]}', 400, "repositories"],
    ["post", "/tokens/revoke", '{"name":"reader"}', 400, "name"],
    ["get", "/nothing", undefined, 404, null],
    ["delete", "/repos", undefined, 405, null],
    ["get", "/backup", undefined, 403, null],
    ["post", "/repos/example/wiki/echo", '{"count":"1"}', 400, "count"],
    ["post", "/repos/example/wiki/echo", "[", 400, "body"],
    ["post", "/repos/example/wiki/echo", " ".repeat(3_000_000), 413, "body"],
    ["post", "/repos/example/wiki/echo", '{"count":-1}', 500, null],
  ])("refuses %s %s (%#)", async (method, path, body, status, field) => {
    const reply = await call(OPERATOR, path, method, body);

    expect([reply.status, JSON.parse(reply.text).field]).toEqual([status, field]);
    expect(reply.text).not.toContain("inner");
  });

  it.each([
    [403, { message: "API rate limit exceeded" }, 429, "rate limit"],
    [403, { message: "This installation has been suspended" }, 409, "suspended"],
    [200, { data: { node: null } }, 409, "no longer shows the repository"],
  ])("passes on GitHub's %i %j", async (said, body, status, words) => {
    const usual = gitHubSays;
    onTestFinished(() => {
      gitHubSays = usual;
    });
    gitHubSays = [said, body];

    expect(await call(READER, "/repos/example/wiki/units/1/brief")).toEqual({
      status,
      text: expect.stringContaining(words),
    });
  });

  it("takes NUL in any parameter of a reading", async () => {
    for (const { method, path, input } of ROUTES.filter((each) => each.method === "get")) {
      const own = pathIn(path, WIKI.full_name).replace(/\{\w+\}/, "%00");
      for (const name of Object.keys(input.shape)) {
        expect((await call(ADMIN, `${own}?${name}=%00`, method)).status, own).toBeLessThan(500);
      }
    }
  });

  it("takes a body, and a repository's name in any case", async () => {
    const reply = await call(OPERATOR, "/repos/Example/WIKI/echo", "post", '{"count":3}');

    expect(reply).toEqual({ status: 200, text: "3" });
  });

  it("pages", async () => {
    const page = async (query: string) => JSON.parse((await call(ADMIN, `/repos?${query}`)).text);

    expect(await page("limit=1")).toMatchObject({ items: [WIKI], next_cursor: WIKI.id });
    expect(await page("limit=1&cursor=1")).toMatchObject({ items: [VAULT], next_cursor: null });
  });
});

describe("a streamed reply", () => {
  async function serveBackup() {
    const listener = getRequestListener(api.fetch, { overrideGlobalObjects: false });
    const { url, close } = await listen(listener, { host: "127.0.0.1", port: 0 });
    await sql`
      insert into deliveries (id) select repeat(n::text, 400) from generate_series(1, 20000) as n
      on conflict do nothing`.execute(db);
    onTestFinished(close);
    return (init: RequestInit = {}) =>
      fetch(`${url}/backup`, { headers: { authorization: `Bearer ${ADMIN}` }, ...init });
  }
  const connectionsInUse = () => pool.totalCount - pool.idleCount;

  it("holds no connection after its caller leaves, and never ends cleanly when it fails", async () => {
    const ask = await serveBackup();
    await ask({ method: "HEAD" });
    expect(connectionsInUse()).toBe(0);

    const left = (await ask()).body?.getReader();
    await left?.read();
    await left?.cancel();
    await expect.poll(connectionsInUse, { timeout: 20_000 }).toBe(0);

    const broken = await ask();
    const stalled = sql`
      select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and query like 'fetch%'`;
    await expect
      .poll(async () => (await stalled.execute(db)).rows, { timeout: 20_000 })
      .toHaveLength(1);
    await expect(broken.text()).rejects.toThrow();
    await expect.poll(connectionsInUse, { timeout: 20_000 }).toBe(0);
  });
});

describe("a token", () => {
  it("is stored hashed, notes its use, and ends when revoked", async () => {
    const secret = await tokenFor("brief", "read");
    const stored = await db.selectFrom("api_tokens").selectAll().execute();
    expect(JSON.stringify(stored)).not.toContain(secret.slice(4));

    expect((await call(secret, "/viewer")).status).toBe(200);
    expect((await namedTokens(db))[0]).toMatchObject({
      last_used_at: NOW,
      repositories: [WIKI.full_name],
    });
    await revokeToken(db, "brief");
    expect((await call(secret, "/viewer")).status).toBe(401);
  });

  it.each([
    ["reader", null, "exists"],
    ["two words", null, "name is up to"],
    ["fine", ["example/none"], "not installed on example/none"],
  ])("is refused as %s for %j", async (name, repositories, words) => {
    await expect(createToken(db, { name, role: "read", repositories }, NOW)).rejects.toThrow(words);
  });
});
