import { afterAll, describe, expect, test } from "vitest";
import { seedMonths } from "../../../bench/support/months.js";
import { reportFinding } from "../../../src/app/ingest/findings.js";
import { exportLedger } from "../../../src/app/ledger/export.js";
import { replayLedger } from "../../../src/app/ledger/inspect.js";
import { previewAnalysis, runAnalysis } from "../../../src/app/proposals/analyse.js";
import { answerProposal } from "../../../src/app/proposals/answer.js";
import { createToken } from "../../../src/app/tokens/manage.js";
import { proposalUnit } from "../../../src/markdown/proposals/unit.js";
import { readUnit } from "../../../src/markdown/unit/read.js";
import { INGEST_LIMITS } from "../../../src/model/ingest/report.js";
import { FAMILIES } from "../../../src/model/proposals/family.js";
import { daysBefore } from "../../../src/rules/weekly/calendar.js";
import { openDatabase } from "../../../src/store/database.js";
import { keepValidConfig, noteRepositories } from "../../../src/store/gate/repositories.js";
import { ledgerHead } from "../../../src/store/ledger.js";
import { hasProposals, listProposals } from "../../../src/store/proposals/proposals.js";
import { ingestRoutes } from "../../../src/web/api/ingest.js";
import { proposalRoutes } from "../../../src/web/api/proposals.js";
import { createApi } from "../../../src/web/api/server.js";
import { createTestDatabase, silentLog as log } from "../../support/database.js";
import { issueFacts } from "../../support/issue.js";

const MONDAY = "2026-12-21T07:00:00.000Z";
const { url: databaseUrl } = await createTestDatabase();
const { db, close } = await openDatabase({ databaseUrl, dataDir: "", log });
afterAll(close);

let lastId = 0;
async function seeded(full_name: string, fields = {}) {
  const id = ++lastId;
  const months = { id, full_name, installation_id: id, private: true, mergesADay: 1 };
  const seed = await seedMonths(db, { ...months, now: MONDAY, planted: true, ...fields });
  const on = (day: number) => ({ db, ...seed, now: () => daysBefore(MONDAY, -day) });
  return { ...seed, on, run: (day = 0) => runAnalysis(on(day), seed.config, "everything") };
}

const ROOMY = { settings: { proposals: { weekly_quota: 20 } } };
const families = (proposals) => proposals.map(({ family }) => family);
const reasons = (held) => Object.fromEntries(held.map((each) => [each.family, each.held.reason]));
const healthy = await seeded("acme/healthy", { planted: false });

test("a healthy history has nothing to propose, and leaves no trace", async () => {
  expect(await healthy.run()).toMatchObject({ proposals: [], held: [], logged: [], open: [] });
  expect(await ledgerHead(db, healthy.repository.id)).toBeNull();
  expect(await hasProposals(db, healthy.repository.id)).toBe(false);
});

test("with a quota of 0, signals leave no trace either", async () => {
  const config = { ...healthy.config, proposals: { ...healthy.config.proposals, weekly_quota: 0 } };
  const id = ++lastId;
  const finding = { title: "A loose end", severity: "warning" };
  await reportFinding(db, { id, installation_id: id }, finding, { reporter: "a", now: MONDAY });
  const place = { db, repository: { id, installation_id: id }, now: () => MONDAY };
  expect((await runAnalysis(place, config, "everything")).held).not.toEqual([]);
  expect([await ledgerHead(db, id), await hasProposals(db, id)]).toEqual([null, false]);
});

describe("six months with one signal of each family", async () => {
  const shop = await seeded("acme/shop", { ...ROOMY, installation_id: 100 });
  const preview = await previewAnalysis(shop.on(0), shop.config);

  test("gives each once, and a dry run keeps none", async () => {
    expect(families(preview.proposals)).toEqual(FAMILIES);
    expect(preview.held).toEqual([]);
    expect(await hasProposals(db, shop.repository.id)).toBe(false);
  });

  test.each([
    ["flaky_endpoint", "Deflake `e2e`", "failed 3 of its last 10", "where it also passed", 3],
    ["slow_endpoint", "Speed up `build`", "1.2 minutes to 2.7 minutes", "Took 2.7 minutes", 8],
    ["repeated_failure", "`timeout`", "3 times in a week", "`integration` failed", 3],
    ["quality_trend", "findings of `lint`", "40 findings to 50", "50 findings on 2026-12-20", 5],
    ["hot_spot", "Cover `scripts`", "1 file there", "`scripts/release.sh` changed 10 times", 1],
    ["missing_runbook", "runbook for `deploy`", "severity is critical", "no `runbook_refs`", 1],
    ["stale_work", "pull request #183", "45 days", "2026-11-06", 1],
    ["agent_health", "Try `codex` first", "`claude` succeeded in 4 of 12", "`codex` succeeded", 2],
    ["runtime_error", "runtime TypeError", "40 times", "token `production`", 0],
    ["finding", "session cookie", "as `warning`", "`src/session.ts`", 0],
    ["scheduled", "Rotate the keys", "2026-12-19", "0 9 1 * *", 1],
  ])("%s has its evidence, and is a complete unit", (family, title, reasoning, line, links) => {
    const proposal = preview.proposals.find((each) => each.family === family);
    const unit = readUnit(issueFacts(proposalUnit(proposal)), shop.config, { next_pointer: null });

    expect(proposal.title).toContain(title);
    expect(proposal.reasoning).toContain(reasoning);
    expect(proposal.evidence.map(({ text }) => text).join("\n")).toContain(line);
    expect(proposal.evidence.filter(({ url }) => url !== null)).toHaveLength(links);
    expect(unit).toMatchObject({ gaps: [], objective: proposal.objective, project_id: "app" });
    expect(unit.acceptance.map(({ text }) => text)).toEqual(proposal.acceptance);
  });

  test("two analyses at once make each once, and a third adds nothing to the ledger", async () => {
    const both = await Promise.all([shop.run(), shop.run()]);
    const head = await ledgerHead(db, shop.repository.id);
    const again = await shop.run();

    expect(both.flatMap(({ proposals }) => proposals)).toEqual(preview.proposals);
    expect([again.proposals, again.held, families(again.open)]).toEqual([[], [], FAMILIES]);
    expect(await ledgerHead(db, shop.repository.id)).toEqual(head);
  });

  test("the same failure in another repository is one finding, and names no private one", async () => {
    const vault = await seeded("acme/vault", { ...ROOMY, installation_id: 100 });
    const site = await seeded("acme/site", { ...ROOMY, installation_id: 100, private: false });
    const [first, second, third] = [await shop.run(), await vault.run(), await site.run()];
    const shared = (proposals) => proposals.find(({ family }) => family === "repeated_failure");

    expect(shared(first.open).evidence.at(-1).text).toBe(
      "The same class of failure repeats in `acme/site` and another repository",
    );
    expect([second, third].map(({ held }) => reasons(held))).toEqual(
      Array(2).fill({ repeated_failure: "repeats_open" }),
    );
    expect(JSON.stringify([first, third])).not.toContain("vault");
    expect(JSON.stringify([second, third])).not.toContain("shop");
    expect(JSON.stringify(shared(third.held).evidence)).not.toContain("repository");
  });
});

describe("with the default quota", async () => {
  const app = await seeded("acme/app");
  const report = (title: string, day: number, severity = "warning") =>
    reportFinding(
      db,
      app.repository,
      { title, severity },
      { reporter: "a", now: app.on(day).now() },
    );
  const reject = (id: string) =>
    answerProposal(app.on(1), id, { verdict: "reject", by: "author", note: "By design" });

  test("five are proposed in a week, whatever is answered or reported in it", async () => {
    const { proposals, held } = await app.run();
    await reject(proposals.find(({ family }) => family === "finding").id);
    await report("Backups are world-readable", 2, "critical");
    const later = await app.run(2);

    expect(families(proposals)).toEqual(FAMILIES.slice(0, 5));
    expect(Object.values(reasons(held))).toEqual(Array(6).fill("weekly_quota"));
    expect(later.proposals).toEqual([]);
    expect(later.held[0]).toMatchObject({ severity: "critical", held: { reason: "weekly_quota" } });
  });

  test("a rejected one does not come back, as it was or reworded", async () => {
    await report("The session cookie never expires", 60);
    await report("Session cookies have no expiry: it never expires!", 60);
    await report("The importer drops its last row", 60);
    const { proposals, held } = await app.run(60);
    const findings = (all) => all.filter(({ family }) => family === "finding");

    expect(findings(held).map(({ held }) => held.reason)).toEqual(
      Array(2).fill("repeats_rejected"),
    );
    expect(findings(proposals)).toMatchObject([
      { title: "Finding: The importer drops its last row" },
    ]);
  });

  test("every decision replays from the ledger's export", async () => {
    let exported = "";
    for await (const piece of exportLedger(db, [app.repository])) {
      exported += piece;
    }
    const replayed = await replayLedger(exported.trimEnd().split("\n"));
    expect(replayed).toMatchObject({ decisions: 3, mismatches: [] });
  });
});

describe("POST /ingest", () => {
  let now = MONDAY;
  const services = { db, log, github: { clock: { now: () => now } } };
  const api = createApi([...ingestRoutes, ...proposalRoutes], { services, adminToken: "admin" });

  async function send(token: string | null, path: string, body?: unknown) {
    const headers = token === null ? {} : { authorization: `Bearer ${token}` };
    const method = body === undefined ? "GET" : "POST";
    const response = await api.request(path, { method, headers, body: JSON.stringify(body) });
    return { status: response.status, headers: response.headers, ...(await response.json()) };
  }

  async function service() {
    const id = ++lastId;
    const full_name = `acme/service-${id}`;
    await noteRepositories(
      db,
      [{ id, full_name, installation_id: id, node_id: "", private: true }],
      now,
    );
    await keepValidConfig(db, id, healthy.config);
    const tokenFor = async (role: string) =>
      (await createToken(db, { name: `${role}${id}`, role, repositories: [full_name] }, now)).token;
    const token = await tokenFor("ingest");
    const stored = () =>
      db.selectFrom("reports").selectAll().where("repository_id", "=", id).execute();
    const post = (body: unknown) => send(token, "/ingest", body);
    const analysis = () => send("admin", `/repos/${full_name}/analysis`);
    return { id, full_name, token, tokenFor, stored, post, analysis };
  }

  test("10,000 errors of three kinds make three findings", async () => {
    const { post, analysis, stored } = await service();
    const kinds = [
      (n: number) => ({ message: `User ${n} not found in /srv/shard-${n % 7}/users.db` }),
      (n: number) => ({ error: { name: "TimeoutError", message: `Query took ${n} ms` }, pid: n }),
      (n: number) => ({ message: n % 2 ? "It broke" : "Broken again", fingerprint: "checkout" }),
    ];
    const errors = Array.from({ length: 10_000 }, (_, n) => kinds[n % 3](n));
    const batches = [0, 2_500, 5_000, 7_500].map((from) => errors.slice(from, from + 2_500));
    await Promise.all(batches.map((batch, at) => post(at % 2 ? batch : { errors: batch })));
    const { proposals, held } = await analysis();

    expect(proposals.map(({ reasoning }) => /[\d,]+/.exec(reasoning)[0])).toEqual([
      "3,334",
      "3,333",
      "3,333",
    ]);
    expect([held.length, (await stored()).length]).toEqual([0, 3]);
  });

  test("takes a token that may post there, which can read nothing", async () => {
    const { token, tokenFor, full_name, post, stored } = await service();
    const error = { message: "It broke" };

    expect((await send(null, "/ingest", error)).status).toBe(401);
    expect((await send(await tokenFor("read"), "/ingest", error)).status).toBe(403);
    expect((await post({ ...error, repository: "acme/healthy" })).status).toBe(404);
    expect(await send("admin", "/ingest", error)).toMatchObject({
      status: 400,
      field: "repository",
    });
    expect(await stored()).toEqual([]);
    expect((await send(token, `/repos/${full_name}/analysis`)).status).toBe(403);
    expect((await send("admin", "/ingest", [{ ...error, repo: full_name }])).accepted).toBe(1);
  });

  test("names each limit that it refuses by, and keeps nothing of that request", async () => {
    const { id, post, stored } = await service();
    const refusal = (status: number, words: string) => ({
      status,
      error: expect.stringContaining(words),
    });
    const intake = db.updateTable("report_intakes").where("repository_id", "=", id);

    expect(await post({ message: "x".repeat(3_000_000) })).toMatchObject(refusal(413, "2 MB"));
    expect(await post(Array(10_001).fill("x"))).toMatchObject(refusal(413, "10,000 errors"));
    expect(await post(["x", { level: 3 }])).toMatchObject(refusal(400, "errors.1.message"));
    await post(["x"]);
    await intake.set({ errors: INGEST_LIMITS.errorsPerMinute - 1 }).execute();
    expect(await post(["x", "x"])).toMatchObject(refusal(429, "60,000 errors a minute"));
    await intake.set({ requests: INGEST_LIMITS.requestsPerMinute - 1 }).execute();
    expect((await post(["x"])).status).toBe(200);
    const refused = await post(["x"]);
    expect(refused).toMatchObject(refusal(429, "600 requests a minute"));
    expect(refused.headers.get("retry-after")).toBe("60");
    now = daysBefore(now, -1 / 1440);
    expect((await post(["x"])).kinds).toMatchObject([{ count: 3 }]);
    expect(await stored()).toHaveLength(1);
  });

  test("a flood of fatal kinds adds little to the ledger, and its samples are forgotten", async () => {
    const { id, full_name, post, stored } = await service();
    const repository = { id, full_name, installation_id: id, private: true };
    const analyse = (time: string) =>
      runAnalysis({ db, repository, now: () => time }, healthy.config, "pressing");
    for (let wave = 1; wave <= 4; wave++) {
      const fatal = (n: number) => ({ message: "x", level: "fatal", fingerprint: [wave, n % 50] });
      await post(Array.from({ length: 50 * wave }, (_, n) => fatal(n)));
      await analyse(now);
    }

    expect((await ledgerHead(db, id)).sequence).toBe(2);
    expect(await listProposals(db, id, now, "held")).toHaveLength(50);
    await analyse(daysBefore(now, -31));
    expect(await stored()).toEqual([]);
  });

  test("keeps a bounded, redacted sample, and the frequent kinds through a flood", async () => {
    const { post, stored } = await service();
    const secret = `ghp_${"a1".repeat(18)}`;
    const stack = `${"\0".repeat(INGEST_LIMITS.detailLength - 20)} ${secret}${"\nat x".repeat(9_000)}`;
    await post(Array(2).fill({ message: `Bad token ${secret} \ud800`, type: secret, stack }));
    await post(Array.from({ length: 1_100 }, (_, fingerprint) => ({ message: "x", fingerprint })));
    const rows = await stored();
    const { sample } = rows.find(({ count }) => count === 2);

    expect(rows).toHaveLength(INGEST_LIMITS.kinds);
    expect(JSON.stringify(sample)).not.toContain("ghp_");
    expect(sample.detail).toHaveLength(INGEST_LIMITS.detailLength);
  });
});
