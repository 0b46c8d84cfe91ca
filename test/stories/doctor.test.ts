import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { examineCheckout } from "../../src/app/doctor/checkout.js";
import { prepare } from "../../src/app/doctor/live/prepare.js";
import { runTrial } from "../../src/app/doctor/live/run.js";
import { examinerOf } from "../../src/app/doctor/own-settings.js";
import { examineReach } from "../../src/app/doctor/reach.js";
import { readSettings } from "../../src/app/settings.js";
import { addressOf, personClient } from "../../src/github/client.js";
import { readDatabaseFacts } from "../../src/store/doctor/health.js";
import { runCli } from "../support/cli.js";
import type { Tree } from "../support/contract-descriptions.js";
import { createTestDatabase, silentLog as log, openTestDatabase } from "../support/database.js";
import { CONFIG, configWith, startWorld, writeFiles } from "../support/world.js";

const KEYED = { endpoint_id: "deploy", check_method: "true", needs_keys: true };
const world = await startWorld({ [CONFIG]: configWith([]) });
const { api, app, env, repo } = world.rehearsal;
const NO_SETTINGS = Object.fromEntries(Object.keys(env).map((name) => [name, undefined]));

const having = (rows: Tree[], ...statuses: string[]) =>
  rows.filter(({ status }) => statuses.includes(status)).map(({ id }) => id);

/** `alter` sees each of the person's calls, and may change or fail it. */
async function trial(alter = (_call: Tree, _stop: AbortController): void => undefined) {
  const octokit = personClient("admin", { apiUrl: api, log, onCall: () => undefined });
  const stop = new AbortController();
  octokit.hook.before("request", (call) => alter(call, stop));
  const ground = await prepare({ octokit, at: addressOf(repo) });
  const quiet = { onStart: () => undefined, onStep: () => undefined };
  const report = await runTrial(ground, { ...quiet, signal: stop.signal, timeoutMs: 90_000 });
  await world.settle();
  return report;
}

async function traces() {
  const open = (await world.ok("admin", "GET issues")).filter(
    ({ user }: Tree) => user.type !== "Bot",
  );
  const rulesets = await world.ok("admin", "GET rulesets");
  return { open, rulesets, branches: await world.ok("admin", "GET branches") };
}

describe("the live trial", async () => {
  const before = await traces();

  it("runs the core loop, and leaves no trace but a closed pull request", async () => {
    const { status, steps, assumptions, cleanup } = await trial();

    expect(steps.filter((step) => step.status !== "passed")).toEqual([]);
    expect(steps[5]?.message).toContain("refused your approval");
    expect(having(assumptions, "broken")).toEqual([]);
    expect(having(assumptions, "held").length).toBeGreaterThanOrEqual(13);
    expect({ status, cleanup }).toMatchObject({ status: "ok", cleanup: { left: [] } });
    expect(await traces()).toEqual(before);
  });

  it("reports a GitHub that does not enforce its ruleset, and still cleans up", async () => {
    const { status, steps, assumptions } = await trial((call) => {
      call.enforcement &&= "disabled";
    });

    expect(status).toBe("failed");
    expect(having(assumptions, "broken")).toEqual(["check_pinned", "failure_blocks"]);
    expect(having(steps, "failed")).toEqual(["refused_merge"]);
    expect(having(assumptions, "not_tried")).toContain("newest_run_decides");
    expect(await traces()).toEqual(before);
  });

  it("cleans up when it is interrupted, and says what it could not remove", async () => {
    const { steps, cleanup } = await trial((call, stop) => {
      if (call.base?.endsWith("-base")) {
        stop.abort();
        stop.signal.throwIfAborted();
      }
      if (call.method === "DELETE" && call.ref.endsWith("-base")) {
        throw new Error("Not now");
      }
    });

    expect(having(steps, "passed", "failed")).toEqual(["unit"]);
    expect(cleanup.left).toEqual([{ what: expect.stringMatching(/-base$/), why: "Not now." }]);
    await world.act("admin", `DELETE git/refs/heads/${cleanup.left[0]?.what.split(" ").at(-1)}`);
    expect(await traces()).toEqual(before);
  });

  it("does nothing unconfirmed", async () => {
    const options = { env: { ...env, GITHUB_TOKEN: "admin" } };
    const { code, stderr } = await runCli(["doctor", "--live", repo], options);
    expect([code, stderr]).toEqual([2, expect.stringContaining("Add --yes")]);
  });
});

describe("the examination", () => {
  async function ask(path: string, token = env.PROOFGATE_TOKEN, body?: Tree) {
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const sent = body && { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`${app}/api/v1${path}`, { headers, ...sent });
    return { ...((await response.json()) as Tree), code: response.status };
  }
  const failures = async () => having((await ask(`/repos/${repo}/doctor`)).findings, "failed");

  it("finds nothing wrong with a good set-up, writes nothing, and answers no reader", async () => {
    const calls = await world.callsDuring(async () => {
      expect(await ask("/doctor")).toMatchObject({ status: "ok" });
      const { findings } = await ask(`/repos/${repo}/doctor`);
      expect(having(findings, "failed", "unchecked")).toEqual([]);
    });
    expect(calls.filter(({ write }) => write)).toEqual([]);

    const { token } = await ask("/tokens", env.PROOFGATE_TOKEN, { name: "reader" });
    expect((await ask("/doctor", token)).code).toBe(403);
    expect((await ask(`/repos/${repo}/doctor`, token)).code).toBe(403);
  });

  it("follows the check through rulesets and classic protection", async () => {
    const protect = (app_id: number) =>
      world.ok("admin", "PUT branches/main/protection", {
        required_status_checks: {
          strict: false,
          contexts: [],
          checks: [{ context: "proofgate", app_id }],
        },
        enforce_admins: true,
        required_pull_request_reviews: null,
        restrictions: null,
      });
    const [{ id }] = await world.ok("admin", "GET rulesets");
    await world.ok("admin", `PUT rulesets/${id}`, { enforcement: "disabled" });
    expect(await failures()).toEqual(["check.required"]);
    await protect(-1);
    expect(await failures()).toEqual(["check.bound"]);
    await protect(Number(env.APP_ID));
    expect(await failures()).toEqual([]);
  });

  it("at the command line, reads the variable with the person's token", async () => {
    await world.ok("admin", "PUT actions/workflows/proofgate.yml/disable");
    await world.ok("admin", "DELETE actions/variables/PROOFGATE_ACTOR");
    await world.push("main", { [CONFIG]: configWith([KEYED]) });
    expect(await failures()).toEqual(["workflow.enabled"]);

    const options = { cwd: world.clone, env: { ...env, GITHUB_TOKEN: "admin" } };
    const { code, stdout } = await runCli(["doctor", "--json"], options);
    expect(having(JSON.parse(stdout).findings, "failed")).toEqual([
      "workflow.enabled",
      "workflow.actor",
    ]);
    expect(code).toBe(1);
  });

  it("in a checkout alone, says what it could not check and how to let it", async () => {
    const { code, stdout } = await runCli(["doctor"], { cwd: world.clone, env: NO_SETTINGS });
    expect(stdout).toMatch(/unchecked +Whether the check is required[\s\S]*To check: Add --url/);
    expect(code).toBe(0);

    writeFiles(world.clone, { [CONFIG]: Buffer.from("\uFEFFversion: 1\r\n", "utf16le") });
    expect(await examineCheckout(world.clone)).toMatchObject({
      config: { version: 1 },
      origin: { hostname: "127.0.0.1", repository: repo },
      published: { status: "warning", message: expect.stringContaining(CONFIG) },
    });
  });

  it("with the server's settings, migrates nothing, and sees webhooks that fail", async () => {
    await world.faults({ drop_webhooks: 1 });
    await world.openIssue({});
    const { url } = await createTestDatabase({ empty: true });
    const examiner = await examinerOf(readSettings({ ...env, DATABASE_URL: url }), true);
    const [server, other] = [await examiner.server(), await examiner.repository("acme/other")];
    await examiner.close();

    expect(having(server.findings, "failed", "warning")).toEqual([
      "webhooks.delivered",
      "database.usable",
    ]);
    expect(having(server.findings, "ok")).toContain("server.reachable");
    expect(having(other.findings, "failed", "ok")).toEqual(["app.installed"]);
  });

  it("asks the server itself, since GitHub's log stays good after it stops", async () => {
    const here = { host: "127.0.0.1", port: Number(new URL(app).port) };
    // What answers there is no Proofgate.
    const gone = { host: "127.0.0.1", port: Number(new URL(api).port) };
    const cases = [
      { ...here, publicUrl: api },
      { ...gone, publicUrl: undefined },
    ];
    const findings = await Promise.all(cases.map(examineReach));
    expect(findings.map(({ status }) => status)).toEqual(["warning", "failed"]);
  });

  it("sees jobs that no worker takes", async () => {
    const { db } = await openTestDatabase();
    await sql`select graphile_worker.add_job('turn', run_at => now() - interval '1 hour')`.execute(
      db,
    );
    expect(await readDatabaseFacts(db)).toMatchObject({ stalled: true, pending: [], unknown: [] });
    await sql`update graphile_worker._private_jobs set locked_at = now(), locked_by = 'a'`.execute(
      db,
    );
    expect(await readDatabaseFacts(db)).toMatchObject({ stalled: false });
  });
});
