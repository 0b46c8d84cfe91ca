import { randomUUID } from "node:crypto";
import { Ajv2020 } from "ajv/dist/2020.js";
import { sql } from "kysely";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { readServerSettings } from "../../src/app/settings.js";
import { tablesIn } from "../../src/store/backup/catalog.js";
import { openDatabase } from "../../src/store/database.js";
import { keepCandidates } from "../../src/store/notes/notes.js";
import { API_ROUTES } from "../../src/web/api/routes.js";
import type { ServedApp } from "../../src/web/served-app.js";
import { webRoutes } from "../../src/web/server.js";
import { runCli, startCli } from "../support/cli.js";
import type { Tree } from "../support/contract-descriptions.js";
import { silentLog as log } from "../support/database.js";
import { authorize, signIn } from "../support/sign-in.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

/** In all that the private repository holds, and in nothing that a request sends. */
const SECRET = "zebra";
const OTHER = "acme/other";

const DRAFT = configWith([]);
const endpoint = {
  endpoint_id: `${SECRET}-build`,
  check_method: `echo ${SECRET}; exit 1`,
  on_pull_request: false,
};
const features = {
  agents: { commands: { local: "true" }, chain: ["local"] },
  records: { retro: {} },
};
const world = await startWorld({ [CONFIG]: configWith([endpoint], features) });
const { app, repo, env } = world.rehearsal;
const { db, close } = await openDatabase({ databaseUrl: world.databaseUrl, dataDir: "", log });
afterAll(close);

const unit = await world.openIssue({ title: `Feed the ${SECRET}`, labels: ["unit:case"] });
const record = await world.openIssue({ title: `The ${SECRET} ran`, labels: ["record:retro"] });
const pull = await world.openPull(SECRET, { "notes.txt": SECRET });
await world.act("admin", "POST /orgs/acme/repos", { name: "other", private: true });
await world.act("admin", "DELETE collaborators/outsider");
await world.act("admin", `PUT /repos/${OTHER}/collaborators/outsider`, { permission: "push" });
await world.act("admin", "PUT collaborators/reviewer2", { permission: "pull" });
const repositoryId = (await world.ok("admin", "GET ")).id;

interface Caller {
  headers: Record<string, string>;
  csrf?: string;
}

const bearer = (token = ""): Caller => ({ headers: { authorization: `Bearer ${token}` } });
const STRANGER: Caller = { headers: {} };
const ADMIN = bearer(env.PROOFGATE_TOKEN);

/** With `fields` it posts them: as JSON to the API, and elsewhere as a form. */
async function send({ headers, csrf = "" }: Caller, path: string, fields?: Tree) {
  const isApi = path.startsWith("/api/");
  const body =
    fields && (isApi ? JSON.stringify(fields) : new URLSearchParams({ csrf, ...fields }));
  const method = fields ? "POST" : "GET";
  const response = await fetch(app + path, { method, headers, body, redirect: "manual" });
  const { date: _, "content-length": __, ...rest } = Object.fromEntries(response.headers);
  return { status: response.status, text: await response.text(), headers: rest };
}

const api = async (caller: Caller, path: string, fields?: Tree) =>
  JSON.parse((await send(caller, `/api/v1${path}`, fields)).text);

async function person(login: string): Promise<Caller> {
  const headers = { cookie: (await signIn(app, login)).cookie };
  const { text } = await send({ headers }, "/tokens");
  return { headers, csrf: /name="csrf" value="(\w+)"/.exec(text)?.[1] };
}

async function tokenOf(maker: Caller, fields: Tree) {
  const { text } = await send(maker, "/tokens", fields);
  return bearer(/pgt_\w+/.exec(text)?.[0]);
}

const author = await person("author");
const { items: runs } = await api(ADMIN, `/repos/${repo}/runs`);
const { pulls } = await api(ADMIN, `/repos/${repo}/status`);
const JOB = `repository/${repositoryId}/issue:${unit.number}`;

const operation = { type: "comment", body: `Mind the ${SECRET}` };
const request = await api(ADMIN, `/repos/${repo}/requests`, { unit: unit.number, operation });
await api(ADMIN, `/repos/${repo}/findings`, { severity: "warning", title: `A slow ${SECRET}` });
const { proposals } = await api(ADMIN, `/repos/${repo}/analysis`, {});
await keepCandidates(db, { repository_id: repositoryId, at: new Date().toISOString() }, [
  {
    pull: pull.number,
    key: "only",
    kind: "risk",
    text: `The ${SECRET} bites`,
    source: { type: "attempt", unit: unit.number, attempt: 1 },
    author: null,
    paths: [],
    policy_digest: null,
    arrival: { commit: null, written_at: null, earlier_approvals: [] },
  },
]);
const { notes } = await api(ADMIN, `/repos/${repo}/notes?state=candidate`);
await world.settle();

function idIn(route: string) {
  const ids = {
    units: unit.number,
    runs: runs[0].run_id,
    decisions: pulls[0].sequence,
    records: record.number,
    notes: notes[0].id,
  };
  return Object.entries(ids).find(([kind]) => route.includes(`/${kind}/`))?.[1];
}

/** A route with a parameter that is missing here fails the walk, so none is walked in vain. */
function fill(route: string, name: string) {
  const values: Record<string, unknown> = {
    id: route.includes("/projects/") ? "app" : idIn(route),
    project_id: "app",
    number: idIn(route),
    request_id: request.request_id,
    run_id: runs[0].run_id,
    sequence: pulls[0].sequence,
    file: "app.svg",
  };
  return route
    .replace(":owner/:file", `${name}.svg`)
    .replace(":owner/:repo", name)
    .replace(/:(\w+)(?:\{.*?\}(?=\/|$))?/g, (_, key) => String(values[key] ?? expect.fail(route)))
    .replace(/\/why$/, `/why?target=%23${pull.number}`)
    .replace("*", "anything");
}

/** What each write would need to succeed for someone who may. */
function fieldsFor(route: string, name: string): Tree {
  const known = Object.entries({
    "/retry": { key: JOB },
    "/badges": { key: "new" },
    "/badges/key": { key: "new" },
    "/policy": { draft: DRAFT },
    "/simulate": { draft: DRAFT },
    "/tokens": { name: "made", role: "operate", repositories: [name] },
    "/requests": { unit: unit.number, operation: { type: "comment", body: "Hello" } },
    "/handoffs": { text: "Half done" },
    "/ingest": { repository: name, message: "Out of memory" },
    "/findings": { severity: "warning", title: "A loose end" },
    "/analysis": {},
    "/answer": { id: proposals[0].id, verdict: "reject" },
    "/retire": { reason: "Outdated" },
    "/pause": {},
    "/resume": {},
    "/revoke": { name: "@author/keepsake" },
  });
  return known.find(([end]) => route.endsWith(end))?.[1] ?? expect.fail(route);
}

async function whileParked(action: () => Promise<void>) {
  const { installation_id } = await db
    .selectFrom("repositories")
    .selectAll()
    .executeTakeFirstOrThrow();
  const subject = { kind: "issue", installation_id, repository_id: repositoryId, id: "1" } as const;
  const job = {
    key: JOB,
    subject,
    installation_id,
    urgent: false,
    ticket: randomUUID(),
    again: false,
  };
  const failure = { state: "parked", attempts: 12, last_error: `The ${SECRET} left` } as const;
  await db
    .insertInto("jobs")
    .values({ ...job, ...failure })
    .execute();
  await action().finally(() => db.deleteFrom("jobs").where("key", "=", JOB).execute());
}

async function storedState() {
  const state: Record<string, unknown> = {};
  for (const { name } of await tablesIn(db, "public")) {
    const rows = sql`select to_jsonb(own) - 'last_used_at' as row from ${sql.table(name)} as own order by 1`;
    state[name] = ["cached_facts", "periods"].includes(name) ? null : (await rows.execute(db)).rows;
  }
  return state;
}

describe("every route", async () => {
  const stub = { database: {}, services: { github: {} } } as ServedApp;
  const listed = webRoutes(stub, readServerSettings(env, {})).routes.map(
    ({ method, path }) => `${method === "ALL" ? "GET" : method} ${path}`,
  );
  // Signing out would end the walk.
  const routes = [...new Set(listed)].filter((route) => route !== "POST /sign-out");

  function visit(caller: Caller, route: string, name = repo) {
    const [method, path = ""] = route.split(" ");
    return send(caller, fill(path, name), method === "GET" ? undefined : fieldsFor(path, name));
  }

  await tokenOf(author, { name: "keepsake" });
  const [outsider, reader] = [await person("outsider"), await person("reviewer2")];
  const madeByAdmin = async (name: string, repositories: string[]) =>
    bearer((await api(ADMIN, "/tokens", { name, repositories })).token);
  const barred = {
    "a stranger": STRANGER,
    "a person of another repository": outsider,
    "that person's widest token": await tokenOf(outsider, { name: "all", role: "operate" }),
    "a read token of another repository": await madeByAdmin("elsewhere", [OTHER]),
  };
  const readers = { "a reader": reader, "a read token": await madeByAdmin("here", [repo]) };

  it.each(Object.entries(barred))("shows %s nothing, not even what exists", (_, caller) =>
    whileParked(async () => {
      for (const route of routes) {
        const answer = JSON.stringify(await visit(caller, route));
        expect(answer, route).not.toContain(SECRET);
        expect(JSON.parse(answer).status, route).toBeLessThan(500);
        if (route.includes(":owner")) {
          const absent = JSON.stringify(await visit(caller, route, "acme/none"));
          expect(answer, route).toBe(absent.replace(/(acme(?:\/|%2F))none/g, "$1repo"));
        } else if (route.startsWith("GET")) {
          expect(answer, route).not.toMatch(
            new RegExp(`${repo}\\b|\\b${repositoryId}\\b|keepsake`),
          );
        }
      }
    }),
  );

  it("lets none of them change anything, nor one who may only read, nor another site", () =>
    whileParked(async () => {
      const before = await storedState();
      const crossSite = {
        ...author,
        headers: { ...author.headers, "sec-fetch-site": "same-site" },
      };
      const forged = [crossSite, { ...author, csrf: outsider.csrf }, { ...author, csrf: "" }];
      const calls = await world.callsDuring(async () => {
        for (const caller of [...Object.values({ ...barred, ...readers }), ...forged]) {
          for (const route of routes.filter((each) => !each.startsWith("GET"))) {
            await visit(caller, route);
          }
        }
        for (const route of routes.filter((each) => each.startsWith("GET"))) {
          const caller = route.includes("/api/") ? readers["a read token"] : reader;
          const { status } = await visit(caller, route);
          if (route.includes(":owner")) {
            // So what the others were refused is really there.
            expect(route.endsWith("/doctor") ? [403] : [200, 405], route).toContain(status);
          }
        }
      });

      expect(await storedState()).toEqual(before);
      expect(calls.filter(({ write }) => write)).toEqual([]);
    }));

  it("of the API answers one who may as the OpenAPI document says", () =>
    whileParked(async () => {
      const { paths, components } = await api(STRANGER, "/openapi.json");
      const ajv = new Ajv2020({ strict: false, validateFormats: false });
      for (const { method, path, streamed } of API_ROUTES) {
        const route = `${method.toUpperCase()} /api/v1${path.replace(/\{(\w+)\}/g, ":$1")}`;
        const { status, text } = await visit(ADMIN, route);
        const { content } = paths[path][method].responses[200];
        const { schema } = content[streamed ? "application/jsonl" : "application/json"];
        const validate = ajv.compile({ ...schema, components });

        expect(status, `${route}: ${text}`).toBe(200);
        for (const line of text.trimEnd().split("\n")) {
          expect(validate(JSON.parse(line)) || validate.errors, route).toBe(true);
        }
      }
      await world.settle();
    }));
});

describe("signing in", () => {
  it("sets a guarded cookie, stores only its hash, and ends at sign-out", async () => {
    const { response } = await signIn(app, "author");
    expect(response.headers.getSetCookie().at(-1)).toMatch(
      /Max-Age=604800.*HttpOnly; SameSite=Lax/,
    );

    const caller = await person("author");
    const stored = JSON.stringify(await storedState());
    expect(stored).not.toContain(caller.headers.cookie?.split("=")[1]);
    expect(stored).not.toMatch(/gh[ur]_/);
    await send(caller, "/sign-out", {});
    expect((await send(caller, "/tokens")).headers.location).toBe("/sign-in?return_to=%2Ftokens");
  });

  it.each([
    ["/tokens?a=1", "/tokens?a=1"],
    ["https://example.invalid/", "/"],
    ["//example.invalid", "/"],
    ["/\\example.invalid", "/"],
    ["/\t/example.invalid", "/"],
  ])("returns from %j to %s", async (returnTo, location) => {
    const { response } = await signIn(app, "author", returnTo);
    expect(response.headers.get("location")).toBe(location);
  });

  it("refuses a cancelled attempt, another browser's, another attempt's code and a used one", async () => {
    const back = async (callback: string, cookie: string) =>
      send({ headers: { cookie } }, callback.slice(app.length));
    const [mine, theirs, stolen, cancelled] = [
      await authorize(app, "author"),
      await authorize(app, "outsider"),
      await authorize(app, "admin"),
      await authorize(app, null),
    ];
    const swapped = mine.callback.replace(/code=\w+/, /code=\w+/.exec(stolen.callback)?.[0] ?? "");

    expect((await back(cancelled.callback, cancelled.cookie)).text).toContain("cancelled");
    expect((await back(theirs.callback, mine.cookie)).text).toContain("another browser");
    expect((await back(swapped, mine.cookie)).text).toContain("bad_verification_code");
    expect((await back(mine.callback, mine.cookie)).status).toBe(303);
    expect((await back(mine.callback, mine.cookie)).status).toBe(400);
  });
});

describe("the doors to a repository", () => {
  it("include the check's Details link", async () => {
    const { details_url } = await world.checkAt(await world.headOf(pull));

    expect(details_url).toBe(`${app}/repos/${repo}/decisions/${pulls[0].sequence}`);
    expect((await send(author, details_url.slice(app.length))).text).toContain(SECRET);
  });

  it("include a status that offers each caller only what they may do", () =>
    whileParked(async () => {
      const { attention, allowed_actions } = await api(ADMIN, `/repos/${repo}/status`);
      const reading = await api(await tokenOf(author, { name: "look" }), `/repos/${repo}/status`);

      expect(attention.slice(0, 2)).toMatchObject([
        { code: "job_parked", subject: "issue:1" },
        { code: "endpoint_failing", subject: `endpoint:${SECRET}-build` },
      ]);
      expect(attention.at(-1).subject).toBe(`pull:${pull.number}`);
      expect(allowed_actions[0]).toMatchObject({ action: "retryJob", body: { key: JOB } });
      expect(allowed_actions[1]).toMatchObject({ action: "pauseRepository" });
      expect(reading.allowed_actions).toEqual(allowed_actions.slice(2));
      for (const { path } of reading.allowed_actions) {
        expect((await send(ADMIN, path)).status).toBe(200);
      }
    }));

  it("include the command line, which watches until its token is revoked", async () => {
    const { token } = await api(ADMIN, "/tokens", { name: "watcher", repositories: [repo] });
    const options = { env: { PROOFGATE_URL: app, PROOFGATE_TOKEN: token } };
    const watching = startCli(["status", "--watch", "--json"], options);
    onTestFinished(() => void watching.child.kill());
    const listed = await runCli(["runs", "--json"], options);
    await expect.poll(() => watching.output.stdout, { timeout: 60_000 }).toMatch(/\n$/);
    const [first = ""] = watching.output.stdout.split("\n");
    await api(ADMIN, "/tokens/revoke", { name: "watcher" });

    expect(JSON.parse(listed.stdout).runs).toMatchObject([{ status: "FAIL" }]);
    expect(JSON.parse(first)).toMatchObject({ repository: repo, status: "FAIL" });
    expect(await watching.finished).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("revoked"),
    });
  });

  it("include badges, by the present key or once it is public", async () => {
    const badge = async () => (await api(ADMIN, `/repos/${repo}/badges`)).badges[1].path;
    await send(author, `/repos/${repo}/badges`, { key: "new" });
    const keyed = await badge();
    expect((await send(STRANGER, keyed)).text).toContain("<title>app: FAIL</title>");

    const { status, text } = await send(author, `/repos/${repo}/badges`, {});
    expect([status, text]).toEqual([400, expect.stringContaining("In the form, key is missing.")]);
    expect(await badge()).toBe(keyed);

    await send(author, `/repos/${repo}/badges`, { key: "none" });
    expect(await send(STRANGER, keyed)).toEqual(await send(STRANGER, "/badges/acme/none.svg"));

    await db.updateTable("repositories").set({ private: false }).execute();
    expect((await send(STRANGER, await badge())).status).toBe(200);
    await db.updateTable("repositories").set({ private: true }).execute();
  });

  it("include a token's own tokens, which are no wider and end with it", async () => {
    const parent = await tokenOf(author, { name: "ci", role: "operate", repositories: repo });
    const wider = await api(parent, "/tokens", { name: "wide", repositories: [OTHER] });
    const child = await api(parent, "/tokens", { name: "job" });

    expect(wider.field).toBe("repositories");
    expect(child).toMatchObject({ name: "@author/ci/job", role: "read", repositories: [repo] });
    expect((await api(parent, "/tokens")).tokens).toMatchObject([{ name: child.name }]);
    await send(author, "/tokens/revoke", { name: "@author/ci" });
    expect((await send(bearer(child.token), "/api/v1/viewer")).status).toBe(401);
  });

  it("close within five minutes with no webhook, and a session after a week", async () => {
    const reviewer = await person("reviewer");
    const token = await tokenOf(reviewer, { name: "brief", role: "operate" });
    const statuses = async () => [
      (await send(reviewer, `/repos/${repo}/badges`)).status,
      (await send(token, `/api/v1/repos/${repo}/status`)).status,
    ];
    expect(
      await world.callsDuring(async () => expect(await statuses()).toEqual([200, 200])),
    ).toEqual([]);

    await world.faults({ drop_webhooks: 1 });
    await world.act("admin", "DELETE collaborators/reviewer");
    await world.advance(300);
    // The App learns GitHub's time from any reply, such as one about someone new.
    await person("maintainer");
    expect(await statuses()).toEqual([404, 404]);

    await world.faults({});
    await db
      .updateTable("sessions")
      .set({ expires_at: sql`expires_at - interval '7 days'` })
      .execute();
    expect((await send(reviewer, "/tokens")).status).toBe(303);
  });
});
