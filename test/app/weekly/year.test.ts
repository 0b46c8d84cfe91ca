import { expect, onTestFinished, test } from "vitest";
import { openScope } from "../../../src/app/scope.js";
import { openWeeklyNow } from "../../../src/app/weekly/open-now.js";
import { reconcileWeekly } from "../../../src/app/weekly/reconcile.js";
import { connectGitHub } from "../../../src/github/client.js";
import { listInstallations, listRepositories } from "../../../src/github/read/installations.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { eveOf, isoWeek } from "../../../src/rules/weekly/calendar.js";
import { carryOver } from "../../../src/rules/weekly/carry-over.js";
import { openDatabase } from "../../../src/store/database.js";
import {
  findRepository,
  keepValidConfig,
  noteRepositories,
} from "../../../src/store/gate/repositories.js";
import { touchOwnIssues } from "../../../src/store/own-issues.js";
import { keepBox } from "../../../src/store/weekly/boxes.js";
import { startHarness } from "../../sandbox/harness.js";
import { createTestDatabase, silentLog as log } from "../../support/database.js";

const ZONE = "America/New_York";
const HOUR_MS = 3_600_000;
const YEAR = new Date().getUTCFullYear() + 2;

const { sandbox, ok } = await startHarness();
const { url: databaseUrl } = await createTestDatabase();
let now = Date.now();
let followed = { until: now, done: Promise.resolve() };

const weekNumbered = (number: number) => `${YEAR}-W${String(number).padStart(2, "0")}`;
const startOf = (week: string) => Date.parse(eveOf(week, ZONE)) + 1000;
const faults = (odds) => ok("admin", "POST /_sandbox/faults", odds);

/** Moving the sandbox's clock is slow, so it follows only when the App is about to call. */
function followClock() {
  const advance_seconds = Math.round((now - followed.until) / 1000);
  if (advance_seconds > 0) {
    followed = { until: now, done: ok("admin", "POST /_sandbox/clock", { advance_seconds }) };
  }
  return followed.done;
}

/** All that one process has: its own pool and its own client. `lose` drops one reply to a new issue. */
async function startServer() {
  const database = await openDatabase({ databaseUrl, dataDir: "", log });
  onTestFinished(() => database.close());
  const { db } = database;
  const state = { calls: 0, lose: false };
  const github = await connectGitHub({
    appId: Number(sandbox.env.APP_ID),
    privateKey: sandbox.env.PRIVATE_KEY,
    webhookSecret: sandbox.env.WEBHOOK_SECRET,
    apiUrl: `${sandbox.api}/api/v3`,
    log,
    onCall: () => state.calls++,
  });
  const [installation] = await listInstallations(await github.as());
  const octokit = await github.as(installation.id);
  const [repository] = await listRepositories(octokit, installation.id);
  github.clock.now = () => new Date(now).toISOString();
  await noteRepositories(db, [repository], github.clock.now());
  const services = { db, github, log, botLogin: async () => "proofgate[bot]" };
  const scope = await openScope(services, await findRepository(db, repository.id));
  scope.api.octokit.hook.before("request", followClock);
  scope.api.octokit.hook.after("request", (_, { method, url }) => {
    if (state.lose && method === "POST" && url.endsWith("/issues")) {
      state.lose = false;
      throw new Error("The reply was lost.");
    }
  });
  const schedule = (cron: string | false) => {
    const config = { version: 1, timezone: ZONE, governance: { schedule: cron } };
    return keepValidConfig(db, repository.id, configSchema.parse(config));
  };
  return { scope, state, schedule, stop: database.close };
}

/** As the queue does, it tries a failed job again. */
async function work({ scope }, tries = 20) {
  await reconcileWeekly(scope).catch((error) =>
    tries > 1 ? work({ scope }, tries - 1) : Promise.reject(error),
  );
}

async function issues() {
  const all = await ok(
    "author",
    "GET issues?state=all&labels=governance&per_page=100&direction=asc",
  );
  return all.map((issue) => ({ ...issue, week: issue.title.slice(-8) }));
}

test("a year with daylight saving, restarts, downtime and two servers has one issue a week", async () => {
  const servers = [await startServer(), await startServer()];
  // The clocks go forward in week 10 or 11, and back in week 44 or 45.
  const crons = {
    1: "30 2 * * 0",
    14: "0 7 * * 1",
    25: "0 */6 * * *",
    33: "0 9 * * 3",
    40: "30 1 * * 0",
  };
  const down = [18, 19, 20];
  const served: string[] = [];

  for (let number = 1; number <= 52; number++) {
    const week = weekNumbered(number);
    if (down.includes(number)) {
      continue;
    }
    served.push(week);
    if (number in crons) {
      await servers[0].schedule(crons[number]);
    }
    const monday = number === 21 ? [] : [8];
    const sunday = [10, 11, 44, 45].includes(number) ? [144.6, 145.6, 146.6, 147.6] : [147.6];
    await faults({ fail_requests: number % 4 === 0 ? 0.2 : 0, seed: number });
    for (const hours of [...monday, 60, ...sunday]) {
      now = startOf(week) + hours * HOUR_MS;
      if (number % 11 === 0 && hours === 146.6) {
        await servers.shift()?.stop();
        servers.push(await startServer());
      }
      servers[0].state.lose = number % 3 === 0;
      await Promise.all(servers.map((server) => work(server)));
    }
  }

  await faults({});
  const opened = await issues();
  expect(opened.map(({ week }) => week)).toEqual(served);
  expect(opened.map(({ created_at }) => isoWeek(created_at, ZONE))).toEqual(served);
  expect(opened.filter(({ state }) => state === "open")).toEqual([opened.at(-1)]);
}, 300_000);

test("an issue whose reply was lost just before downtime is found, and closed by the next", async () => {
  const server = await startServer();
  await server.schedule("0 7 * * 1");
  now = startOf(`${YEAR + 1}-W02`) + 8 * HOUR_MS;
  server.state.lose = true;
  await expect(work(server, 1)).rejects.toThrow("lost");

  now = startOf(`${YEAR + 1}-W05`) + 60 * HOUR_MS;
  await work(server, 1);
  const last = (await issues()).slice(-3);
  expect(last.map(({ week, state }) => `${week} ${state}`)).toEqual([
    `${YEAR}-W52 closed`,
    `${YEAR + 1}-W02 closed`,
    `${YEAR + 1}-W05 open`,
  ]);
});

test("with nothing due, the job makes no call and only sets its timer", async () => {
  const server = await startServer();
  server.state.calls = 0;
  await work(server, 1);
  expect(server.state.calls).toBe(0);
  const timers = await server.scope.db.selectFrom("timers").select("due_at").execute();
  const monday = new Date(startOf(`${YEAR + 1}-W06`) + 7 * HOUR_MS).toISOString();
  expect(timers).toEqual([{ due_at: monday }]);
});

test("with no schedule none opens, but an operator on each of two servers gets the same one", async () => {
  const servers = [await startServer(), await startServer()];
  await servers[0].schedule(false);
  now = startOf(`${YEAR + 1}-W07`) + 60 * HOUR_MS;
  const before = await issues();
  await work(servers[0], 1);
  expect(await issues()).toHaveLength(before.length);

  const numbers = await Promise.all(servers.map(({ scope }) => openWeeklyNow(scope)));
  const added = (await issues()).slice(before.length);
  expect(added.map(({ number }) => [number, number])).toEqual([numbers]);
});

test("a store that was restored from a backup adopts the week's issue", async () => {
  const { scope } = await startServer();
  const before = await issues();
  const { week, number } = before.at(-1);
  await scope.db.deleteFrom("weeks").where("week", "=", week).execute();
  await scope.db.deleteFrom("own_issues").where("number", "=", number).execute();
  expect(await openWeeklyNow(scope)).toBe(number);
  expect(await issues()).toHaveLength(before.length);
});

test("a tick that a rewrite lands on, and whose webhook is lost too, is still carried out", async () => {
  const server = await startServer();
  const { db, repository, api } = server.scope;
  await server.schedule(false);
  const number = await openWeeklyNow(server.scope);
  const unit = await ok("author", "POST issues", { title: "Old work" });
  const offer = {
    action: { type: "archive_unit", number: unit.number } as const,
    label: "Archive",
  };
  const [box] = carryOver([], [offer], isoWeek(server.scope.now(), ZONE));
  await keepBox(db, repository.id, box);
  await work(server, 1);

  const read = async ({ number }) => ok("author", `GET issues/${number}`);
  const tickFirst = async ({ method }) => {
    if (method === "PATCH") {
      api.octokit.hook.remove("request", tickFirst);
      const body = (await read({ number })).body.replace("[ ]", "[x]");
      await ok("reviewer", `PATCH issues/${number}`, { body });
    }
  };
  api.octokit.hook.before("request", tickFirst);
  await keepBox(db, repository.id, { ...box, label: "Archive it" });
  await work(server, 1);
  expect((await read({ number })).body).toContain("- [ ] Archive it");

  // What the next sweep does for an issue that has changed.
  await touchOwnIssues(db, repository, [number]);
  await work(server, 1);
  expect((await read(unit)).state_reason).toBe("not_planned");
  expect((await read({ number })).body).toContain("Ticked by `reviewer`");
});
