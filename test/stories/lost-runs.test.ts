import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { forEnterpriseServer } from "../../src/app/scaffold/enterprise-server.js";
import { WORKFLOW_PATH } from "../../src/model/config/paths.js";
import { interceptApp } from "../support/fetch.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const WORKFLOW = readFileSync(new URL("../../templates/workflow.yml", import.meta.url), "utf8");
const TOOLCHAIN = "# Add the steps that install your toolchain here.";
const DISPATCH = /\/dispatches$/;
const PATIENTLY = { timeout: 60_000, interval: 100 };

/** A step before the checks, which a pull request can make hang or fail. */
const workflow = WORKFLOW.replace(TOOLCHAIN, "- run: sh work/prepare.sh");
const world = await startWorld({
  [CONFIG]: configWith(
    [{ endpoint_id: "greeting", check_method: "grep hello src/greeting", paths: ["src/**"] }],
    { gate: { no_evidence_paths: [".github/**"] } },
  ),
  [WORKFLOW_PATH]: workflow,
  "prepare.sh": "true\n",
  "src/greeting": "hello\n",
});

const open = (name, more = {}) =>
  world.openPull(name, { "src/greeting": `hello ${name}\n`, ...more });
const newestRun = async () => (await world.runs())[0];

async function runsDuring(action) {
  const before = (await world.runs()).length;
  const result = await action();
  return [result, (await world.runs()).length - before];
}

async function expectProven(pull) {
  const card = await world.card(pull);
  expect(card).toContain("PASS");
  expect(card).not.toMatch(/evidence_(missing|invalid|pending)/);
}

async function expectUnproven(pull, ...texts) {
  const card = (await world.card(pull)).replaceAll("\\", "");
  for (const text of texts) {
    expect(card).toContain(text);
  }
  const isInvalid = texts.includes("evidence_invalid");
  expect(await world.conclusion(pull)).toBe(isInvalid ? "failure" : "action_required");
}

/** Starts `action`, and gives the run that it causes as soon as that is under way. */
async function whileRunning(action) {
  const last = (await newestRun()).id;
  const done = action();
  const run = await vi.waitUntil(async () => {
    const newest = await newestRun();
    return newest.id !== last && newest.status === "in_progress" && newest;
  }, PATIENTLY);
  return { run, done };
}

test("doubled and shuffled webhooks and a lost dispatch reply give one comment and one run", async () => {
  await world.faults({ duplicate_webhooks: 1, shuffle_webhooks: 0.5, seed: 1 });
  interceptApp(DISPATCH, (send) => send().then(() => Response.json({}, { status: 502 })));
  const [pull, runs] = await runsDuring(() => open("doubled"));
  expect(runs).toBe(1);
  expect(await world.appComments(pull)).toHaveLength(1);
  await expectProven(pull);
});

test("a corrupt artifact is invalid, and a re-run's newest attempt decides, even after a 204", async () => {
  const stop = interceptApp(/\/zip$|\/dispatches$/, async (send, { method }) => {
    await (await send()).arrayBuffer();
    return method === "POST" ? new Response(null, { status: 204 }) : new Response("not a zip");
  });
  const pull = await open("corrupt");
  await expectUnproven(pull, "evidence_invalid", "don't match the digest", "/run");
  stop();

  const { id } = await newestRun();
  await world.act("author", `POST actions/runs/${id}/rerun`);
  await expectProven(pull);

  interceptApp(/\/artifacts\?/, async () => Response.json({ total_count: 0, artifacts: [] }));
  await world.act("author", `POST actions/runs/${id}/rerun`);
  await expectUnproven(pull, "evidence_missing");
});

test("a newer head cancels the older run, and a cancelled run is missing evidence", async () => {
  const hanging = { "prepare.sh": "sleep 600\n" };
  const older = await whileRunning(() => open("slow", hanging));
  const newer = await whileRunning(() => world.push("slow", { "src/greeting": "hello later\n" }));
  expect((await world.ok("author", `GET actions/runs/${older.run.id}`)).conclusion).toBe(
    "cancelled",
  );

  await world.act("author", `POST actions/runs/${newer.run.id}/cancel`);
  const [pull] = await Promise.all([older.done, newer.done]);
  await expectUnproven(pull, "evidence_missing", "The run was cancelled", "/run");

  await world.push("slow", { "prepare.sh": "false\n" });
  await expectUnproven(pull, "evidence_missing", "left no evidence artifact", "/run");
});

test("a run that never reports is given up, and /run mends it", async () => {
  const stop = interceptApp(DISPATCH, async () => new Response(null, { status: 204 }));
  const pull = await open("silent");
  stop();
  expect(await world.conclusion(pull)).toBe("in_progress");

  await world.advance(2 * 3600);
  await expectUnproven(pull, "evidence_missing", "did not report within", "/run");
  const [, runs] = await runsDuring(() => world.comment("author", pull, "/run"));
  expect(runs).toBe(1);
  await expectProven(pull);
});

test("a workflow that can't start, or is not there, says how to mend it", async () => {
  for (const { number } of await world.ok("author", "GET pulls")) {
    await world.act("author", `PATCH pulls/${number}`, { state: "closed" });
  }
  await world.push("main", { [WORKFLOW_PATH]: workflow.replace("runs-on", "runs-upon") });
  const pull = await open("stranded");
  await expectUnproven(pull, "evidence_missing", "could not start the workflow", "Mend .github");

  await world.push("main", { [WORKFLOW_PATH]: null });
  await expectUnproven(pull, "evidence_missing", "default branch has no", "proofgate init");
});

test("on Enterprise Server, the workflow made for it gives evidence with no digest", async () => {
  await world.ok("admin", "POST /_sandbox/enterprise-server", { enabled: true });
  const [pull] = await world.ok("author", "GET pulls");
  await world.push("main", { [WORKFLOW_PATH]: WORKFLOW });
  await world.comment("author", pull, "/run");
  await expectUnproven(pull, "evidence_missing", "cache-mode");

  await world.push("main", { [WORKFLOW_PATH]: forEnterpriseServer(WORKFLOW) });
  await world.comment("author", pull, "/run");
  await expectProven(pull);
  const { artifacts } = await world.ok(
    "author",
    `GET actions/runs/${(await newestRun()).id}/artifacts`,
  );
  expect(artifacts).toMatchObject([{ digest: null }]);
  expect(world.violations.splice(0).filter((line) => !line.includes("doesn't exist"))).toEqual([]);
});
