import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { readSettings } from "../../src/app/settings.js";
import { startApp } from "../../src/app/start.js";
import { startRehearsal } from "../../src/cli/rehearsal.js";
import { listen } from "../../src/web/listen.js";
import { startServer } from "../../src/web/server.js";
import { runCli } from "../support/cli.js";
import type { Tree } from "../support/contract-descriptions.js";
import { createTestDatabase, silentLog } from "../support/database.js";
import { interceptApp } from "../support/fetch.js";
import { reports, unitBody } from "../support/scripted-agent.js";
import { signIn } from "../support/sign-in.js";
import { CONFIG, configWith, writeFiles } from "../support/world.js";

/** `npm run fleet` plays 20, which also wait for one another's merges and for the budgets. */
const UNITS = Number(process.env.FLEET_UNITS ?? 2);
const CONCURRENCY = 3;
const COST = 1.5;
const BUDGETS = { runs_per_hour: Math.ceil(UNITS / 4) + 2, usd_per_day: 25 };
const HOUR_MS = 3_600_000;
const CLOCKS_APART_MS = 10_000;

const PATIENCE = { timeout: 90_000, interval: 100 };
const folder = mkdtempSync(join(tmpdir(), "brakes-"));
const [STARTED, GO] = [join(folder, "started"), join(folder, "go")];

const patient = `touch '${STARTED}'; until [ -e '${GO}' ]; do sleep 0.2; done; echo 42 > answer.txt\n${reports()}`;
const quick = `area=$(grep -o -m1 'area[0-9]' "$PROOFGATE_BRIEF"); mkdir -p $area
  date > $area/$PROOFGATE_UNIT.txt; echo ${COST} > "$PROOFGATE_COST"\n${reports()}`;
const agents = {
  autonomy: 2,
  commands: { patient, quick },
  chain: { default: "patient", quick: "quick" },
  concurrency: CONCURRENCY,
  budgets: BUDGETS,
};
const unproven = { endpoint_id: "backups", severity: "critical", on_pull_request: false };
const source = join(folder, "repo");
writeFiles(source, {
  [CONFIG]: configWith([unproven], { agents }),
});

const alerts: string[] = [];
const receiver = createServer(async (request, response) => {
  alerts.push(await text(request));
  response.end();
});
await once(receiver.listen(0, "127.0.0.1"), "listening");

// The App is started here, and not by the rehearsal, so that it can be restarted.
const held = await listen((_request, response) => response.destroy(), {
  host: "127.0.0.1",
  port: 0,
});
const { api, app, repo, env, settle, close } = await startRehearsal({ source, appUrl: held.url });
const settings = readSettings({
  ...env,
  HOST: "127.0.0.1",
  PORT: new URL(app).port,
  DATABASE_URL: (await createTestDatabase()).url,
  PROOFGATE_ALERT_URL: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/hook`,
});

async function serve() {
  const running = await startApp(settings, silentLog);
  const server = await startServer(running, settings);
  return () => server.close().then(running.stop);
}

await held.close();
let stop = await serve();
await settle();
afterAll(async () => {
  await stop();
  await close();
  receiver.close();
  rmSync(folder, { recursive: true });
});

async function call(url: string, token = "", body?: Tree, method = body ? "POST" : "GET") {
  const headers = { authorization: `Bearer ${token}` };
  const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
  expect(response.status, url).toBeLessThan(300);
  return (await response.json()) as Tree;
}

const hub = (who: string, path: string, body?: Tree, method?: string) =>
  call(path.startsWith("/") ? api + path : `${api}/repos/${repo}/${path}`, who, body, method);
const server = (path: string, body?: Tree) =>
  call(
    path.startsWith("/") ? app + path : `${app}/api/v1/repos/${repo}/${path}`,
    env.PROOFGATE_TOKEN,
    body,
  );

const unit = await hub("admin", "issues", {
  title: "Answer",
  body: unitBody("The file holds the answer.", ["answer.txt"]),
  labels: ["unit:case"],
});
const say = (who: string, body: string) => hub(who, `issues/${unit.number}/comments`, { body });
const said = async () =>
  (await hub("admin", `issues/${unit.number}/comments`)).map(({ body }: Tree) => body).join("\n");
const conclusions = async () =>
  (await hub("admin", "actions/runs")).workflow_runs
    .filter(({ path }: Tree) => path.includes("agent"))
    .map(({ conclusion }: Tree) => conclusion);
const outcomes = async () => (await server("agents")).attempts.map(({ outcome }: Tree) => outcome);

/** Posts the dashboard's form as a person, and gives the status. */
async function submit(who: string, path: string) {
  const headers = { cookie: (await signIn(app, who)).cookie };
  const page = await (await fetch(`${app}/repos/${repo}/agents`, { headers })).text();
  const body = new URLSearchParams({ csrf: /name="csrf" value="(\w+)"/.exec(page)?.[1] ?? "" });
  return (await fetch(app + path, { method: "POST", headers, body, redirect: "manual" })).status;
}

test("a critical FAIL reaches the webhook once", () => {
  expect(alerts).toEqual([expect.stringContaining("backups, a critical endpoint of app, is FAIL")]);
});

test("/pause cancels a running agent and outlasts a restart, and the gate keeps judging", async () => {
  // As on Enterprise Server, the reply names no run.
  interceptApp(/\/dispatches$/, (send) => send().then(() => new Response(null, { status: 204 })));
  await hub("admin", `issues/${unit.number}/labels`, { labels: ["agent"] });
  await vi.waitUntil(() => existsSync(STARTED), PATIENCE);
  await say("author", "/pause");
  await vi.waitUntil(async () => /maintain/.test(await said()), PATIENCE);
  expect(await conclusions()).toEqual([null]);

  await say("admin", "/pause repo the key leaked");
  await settle();
  expect(await conclusions()).toEqual(["cancelled"]);
  expect(await said()).toMatch(/paused in this repository, by `admin`.*the key leaked/);

  await stop();
  stop = await serve();
  await say("admin", "/resume");
  await hub("admin", "/_sandbox/clock", { advance_seconds: 3600 });
  await settle();
  expect(await said()).toContain("No agent starts yet.");
  expect(await outcomes()).toEqual(["cancelled"]);

  const { object } = await hub("author", "git/ref/heads/main");
  await hub("author", "git/refs", { ref: "refs/heads/note", sha: object.sha });
  const file = { message: "Add a note", content: btoa("A note\n"), branch: "note" };
  const { commit } = await hub("author", "contents/note.md", file, "PUT");
  const pull = await hub("author", "pulls", { title: "Add a note", head: "note", base: "main" });
  await hub("reviewer", `issues/${pull.number}/comments`, { body: `/approve ${commit.sha}` });
  await settle();
  const { check_runs } = await hub("author", `commits/${commit.sha}/check-runs`);
  expect(check_runs).toMatchObject([{ name: "proofgate", conclusion: "success" }]);
});

test("a hand-back that a pause overtakes is not committed, even after a resume", async () => {
  const { attention, allowed_actions } = await server("status");
  expect(attention).toContainEqual(
    expect.objectContaining({ code: "agents_paused", subject: null }),
  );
  const resume = allowed_actions.find(({ action }: Tree) => action === "resumeRepository");
  expect(await submit("author", `/repos/${repo}/agents/resume`)).toBe(403);
  expect(await submit("author", "/agents/resume")).toBe(403);

  // The commit is made and stored, and GitHub fails just as it is to be put on a branch.
  const stopFailing = interceptApp(/\/git\/refs$/, async () => {
    stopFailing();
    expect.soft(await submit("admin", "/agents/pause")).toBe(303);
    await hub("admin", `issues/${unit.number}/labels`, { labels: ["blocked"] });
    const resumed = await runCli(["resume"], { env });
    expect.soft([resumed.code, resumed.stdout]).toEqual([0, `Resumed in ${repo}.\n`]);
    return Response.json({ message: "Server Error" }, { status: 502 });
  });
  writeFileSync(GO, "");
  await server(resume.path, resume.body);
  await settle();

  expect(await conclusions()).toEqual(["success", "cancelled"]);
  expect(await outcomes()).toEqual(["cancelled", "cancelled"]);
  expect((await hub("admin", "branches")).map(({ name }: Tree) => name)).toEqual(["main", "note"]);
  expect((await server("agents")).waiting).toMatchObject([{ reasons: [{ code: "blocked" }] }]);
});

test("a run is cancelled when it is given up, and when its issue is no longer a unit", async () => {
  const [earlier] = (await hub("admin", "actions/runs")).workflow_runs;
  const asked: string[] = [];
  let id = 0;
  // No runner ever takes these runs.
  interceptApp(/\/dispatches$|\/actions\/runs\/\d(?:\/|$)/, async (_send, { method }, url) => {
    if (url.endsWith("/dispatches")) {
      id += 1;
      return Response.json({ workflow_run_id: id, run_url: url, html_url: url });
    }
    asked.push(...(method === "POST" ? url.split("/runs/").slice(1) : []));
    return Response.json({ ...earlier, id, status: "queued", conclusion: null });
  });
  await hub("admin", `issues/${unit.number}/labels/blocked`, undefined, "DELETE");
  await settle();
  await hub("admin", "/_sandbox/clock", { advance_seconds: 2 * 3600 });
  await settle();
  expect(await outcomes()).toEqual([null, "lost", "cancelled", "cancelled"]);

  await hub("admin", `issues/${unit.number}/labels/unit:case`, undefined, "DELETE");
  await settle();
  expect(asked).toEqual(["1/force-cancel", "2/cancel"]);
});

/** The sixth unit's scope holds every other's. A few depend on one that joins the line later. */
const WIDE = 5;
const areaOf = (index: number) => `area${Math.floor(index / 2) % 4}`;
const clash = (a: number, b: number) => a === WIDE || b === WIDE || areaOf(a) === areaOf(b);
const DEPENDS: Record<number, number[]> = { 0: [2], 3: [19], 4: [3, 10], 8: [7], 17: [0] };
const needsOf = (index: number) => (DEPENDS[index] ?? []).filter((other) => other < UNITS);

/** All depend on one issue, so that they ask for a start together. Gives their numbers. */
async function openFleet() {
  const { number: barrier } = await hub("admin", "issues", { title: "Agree on the notes" });
  const numbers = Array.from({ length: UNITS }, (_, index) => barrier + 1 + index);
  for (const index of numbers.keys()) {
    const needs = [barrier, ...needsOf(index).map((other) => numbers[other])];
    const scope = [index === WIDE ? "**/*.txt" : areaOf(index)];
    const more = `### Depends on\n\n${needs.map((number) => `#${number}`).join(", ")}`;
    await hub("admin", "issues", {
      title: `Note ${index + 1}`,
      body: unitBody(`The folder ${areaOf(index)} holds one more note.`, scope, more),
      labels: ["unit:case", "agent", "task:quick"],
    });
  }
  await settle();
  const [card] = await hub("admin", `issues/${numbers[1]}/comments`);
  expect(card.body).toContain(`Next: it depends on #${barrier}. It starts when that is closed.`);
  await hub("admin", `issues/${barrier}`, { state: "closed" }, "PATCH");
  return numbers;
}

/** By the ledger's order, since two workers' clocks may be a second apart. */
async function expectApart(numbers: number[]) {
  const headers = { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  const reply = await fetch(`${app}/api/v1/repos/${repo}/ledger/export`, { headers });
  const [, ...lines] = (await reply.text()).trimEnd().split("\n");
  const live = new Set<number>();
  const waits: string[] = [];
  let starts = 0;
  for (const line of lines) {
    const { kind, subject, verdict, reason_codes } = JSON.parse(line);
    const index = numbers.findIndex((number) => subject === `issue:${number}`);
    if (kind === "settlement") {
      live.delete(index);
    } else if (kind === "admission_decision" && index !== -1) {
      waits.push(...reason_codes);
      if (verdict === "ACCEPT") {
        expect([...live].filter((other) => clash(other, index))).toEqual([]);
        expect(live.add(index).size).toBeLessThanOrEqual(CONCURRENCY);
        starts += 1;
      }
    }
  }
  const met = ["scope_overlap", ...(UNITS >= 20 ? ["run_budget", "day_budget"] : [])];
  expect([starts, waits]).toEqual([UNITS, expect.arrayContaining(met)]);
}

async function expectWithinBudgets() {
  const { attempts } = await server("agents");
  for (const { started_at } of attempts) {
    const inLast = (hours: number) =>
      attempts.filter((other: Tree) => {
        const age = Date.parse(started_at) - Date.parse(other.started_at);
        return age >= 0 && age < hours * HOUR_MS - CLOCKS_APART_MS;
      });
    const spent = inLast(24).reduce((sum, { cost_usd }) => sum + (cost_usd ?? COST), 0);
    expect(inLast(1).length).toBeLessThanOrEqual(BUDGETS.runs_per_hour);
    expect(spent).toBeLessThanOrEqual(BUDGETS.usd_per_day);
  }
}

test(`${UNITS} units on two workers run apart, in order and within every budget`, {
  timeout: 120_000 + UNITS * 30_000,
}, async () => {
  onTestFinished((await startApp({ ...settings, role: "worker" }, silentLog)).stop);
  const numbers = await openFleet();
  const merged = new Set<number>();
  const needed = [...numbers.keys()].flatMap(needsOf);
  let runs: Tree[] = [];

  while (runs.length < UNITS) {
    await settle();
    const views = await Promise.all(numbers.map((number) => server(`units/${number}/attempts`)));
    runs = views.flatMap(({ attempts }, index) => attempts.map((run) => ({ ...run, index })));
    expect(runs.filter(({ outcome }) => outcome !== "committed")).toEqual([]);
    expect(runs.flatMap(({ index }) => needsOf(index)).filter((need) => !merged.has(need))).toEqual(
      [],
    );

    const due = runs.filter(({ index }) => needed.includes(index) && !merged.has(index));
    for (const { index, pull_number, commit } of due) {
      await hub("reviewer", `issues/${pull_number}/comments`, { body: `/approve ${commit.sha}` });
      await settle();
      await hub("admin", `pulls/${pull_number}/merge`, { merge_method: "squash" }, "PUT");
      merged.add(index);
    }
    if (due.length === 0 && runs.length < UNITS) {
      await hub("admin", "/_sandbox/clock", { advance_seconds: 3600 });
    }
  }

  await expectApart(numbers);
  await expectWithinBudgets();
  expect(runs).toHaveLength(UNITS);
});
