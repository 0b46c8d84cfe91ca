import { describe, expect, onTestFinished, test, vi } from "vitest";
import { fileRequests } from "../../src/app/requests/file.js";
import { runProgram } from "../../src/cli/program.js";
import { subjectIn } from "../../src/model/subject.js";
import { findRepository } from "../../src/store/gate/repositories.js";
import { enqueue } from "../../src/store/queue/enqueue.js";
import { openTestDatabase } from "../support/database.js";
import { interceptApp } from "../support/fetch.js";
import { connectMcp } from "../support/mcp.js";
import { signIn } from "../support/sign-in.js";
import { CONFIG, configWith, startWorld, writeFiles } from "../support/world.js";

const SETTINGS = { agents: { chain: ["claude"] }, records: { retro: {} } };
const world = await startWorld({
  [CONFIG]: configWith([], SETTINGS),
  "README.md": "A handbook\n",
});
const { app, repo, env } = world.rehearsal;
const { id: repositoryId } = await world.ok("admin", "GET ");

const UNIT = "Objective: No link in the handbook is broken\nNext pointer: List the broken links";
const openUnit = () => world.openIssue({ body: UNIT, labels: ["unit:case"] });
const unit = await openUnit();

async function api(path, body?) {
  const response = await fetch(`${app}/api/v1/repos/${repo}${path}`, {
    method: body ? "POST" : "GET",
    headers: { authorization: `Bearer ${env.PROOFGATE_TOKEN}` },
    body: JSON.stringify(body),
  });
  return response.json();
}

const planApprover = async (on) => /approved by `(\w+)`/.exec(await world.card(on))?.[1] ?? null;

async function askAll(operations, on = unit) {
  const filed = await Promise.all(
    operations.map((operation) => api("/requests", { unit: on.number, operation })),
  );
  expect(filed).toMatchObject(operations.map(() => ({ state: "filed" })));
  await world.settle();
  return filed.map(({ request_id }) => request_id);
}

const ask = async (operation, on = unit) => (await askAll([operation], on))[0];

const standing = (id) => api(`/requests/${id}`);

async function answer(id, command = "/approve", who = "reviewer") {
  await world.comment(who, unit, `${command} ${id}`);
  return standing(id);
}

const marked = async (marker, on = unit) =>
  (await world.appComments(on)).filter(({ body }) => body.endsWith(`<!-- proofgate:${marker} -->`));
const shown = async (id) => (await marked(`request ${id}`))[0];
const posted = (id) => marked(`requested ${id}`);
const labelsOf = async ({ number }) =>
  (await world.ok("author", `GET issues/${number}`)).labels.map(({ name }) => name);

/** The write takes effect and its reply is lost, once. */
function loseReply(path) {
  let isLost = false;
  interceptApp(path, async (send, { method }) => {
    const reply = await send();
    if (method === "GET" || isLost) {
      return reply;
    }
    isLost = true;
    return Response.json({ message: "Server Error" }, { status: 502 });
  });
  return () => isLost;
}

/** Leaves the store as a worker does that dies after its write, and hands the job to another. */
async function replayAfterCrash(ids) {
  const { db, pool } = await openTestDatabase(world.databaseUrl);
  const repository = await findRepository(db, repositoryId);
  const expectDone = async () =>
    expect(await Promise.all(ids.map(standing))).toMatchObject(ids.map(() => ({ state: "done" })));
  await expectDone();
  await pool.query(
    `update requests set state = 'approved',
       record = (record::jsonb || '{"state":"approved","outcome":null}')::json where request_id = any($1)`,
    [ids],
  );
  await pool.query("update own_issues set number = null where key like 'request:%'");
  await enqueue(
    db,
    ids.map((id) => subjectIn(repository, "request", id)),
  );
  await world.settle();
  await expectDone();
}

describe("a request is carried out once, as shown", () => {
  test("a comment, across lost replies, duplicate deliveries, a second approval and a crash", async () => {
    const body = "Ready, @admin.\n/approve\n<!-- hidden -->\n  **as is**";
    await world.faults({ duplicate_webhooks: 1 });
    const wasShowingLost = loseReply(/\/comments$/);
    const id = await ask({ type: "comment", body });
    expect([wasShowingLost(), (await marked(`request ${id}`)).length]).toEqual([true, 1]);
    const block = ["```text", ...body.split("\n"), "```"].map((line) => ` ${line}`).join("\n");
    expect((await shown(id)).body).toContain(block);
    expect(await world.card(unit)).toContain(id);

    expect(await answer(id, "/approve", "outsider")).toMatchObject({ state: "waiting" });
    await world.comment("reviewer", unit, `/approve ${id} once it is tested`);
    expect(await posted(id)).toEqual([]);

    vi.restoreAllMocks();
    const wasPostingLost = loseReply(/\/issues\/\d+\/comments$/);
    expect(await answer(id)).toMatchObject({ state: "done", answered_by: "reviewer" });
    expect(wasPostingLost()).toBe(true);
    await answer(id, "/approve", "admin");
    expect(await world.lastReply(unit)).toContain("is done already");
    await replayAfterCrash([id]);

    expect((await posted(id)).map((comment) => comment.body)).toEqual([
      expect.stringContaining(block),
    ]);
    expect((await shown(id)).body).toContain("is done");
    expect(await world.card(unit)).not.toContain(id);
    expect(await planApprover(unit)).toBeNull();
  });

  test("an issue, labels and an operator's run, across a crash", async () => {
    const ids = await askAll([
      { type: "open_issue", title: "Mend the index", body: "It is empty.", labels: ["bug"] },
      { type: "label", labels: ["docs"] },
      { type: "run_operator", operator: "ADRLite" },
    ]);
    await world.comment("reviewer", unit, ids.map((id) => `/approve ${id}`).join("\r\n"));
    await replayAfterCrash(ids);
    const issues = await world.ok("author", "GET issues?labels=bug");
    expect(issues).toMatchObject([
      { title: "Mend the index", body: expect.stringContaining("It is empty.") },
    ]);
    expect(await labelsOf(unit)).toEqual(["unit:case", "docs"]);
    expect((await api("/op-runs")).op_runs).toMatchObject([
      { op_id: "ADRLite", requested_by: "reviewer" },
    ]);
  });

  test("a merge needs the gate's pass, on the commit that was shown", async () => {
    const pull = await world.openPull("reword", { "README.md": "The handbook\n" });
    const merge = { type: "merge_pull", number: pull.number };
    const [unjudged, outdated] = await askAll([merge, merge]);
    expect((await shown(outdated)).body).toContain(await world.headOf(pull));
    expect(await answer(unjudged)).toMatchObject({
      state: "failed",
      outcome: expect.stringContaining("DEGRADE"),
    });

    await world.push("reword", { "README.md": "Another handbook\n" });
    await world.approve(pull);
    expect(await answer(outdated)).toMatchObject({
      state: "failed",
      outcome: expect.stringContaining("head is now"),
    });
    expect(await world.ok("author", `GET pulls/${pull.number}`)).toMatchObject({ merged: false });

    const id = await ask(merge);
    const wasLost = loseReply(/\/merge$/);
    expect([(await answer(id)).state, wasLost()]).toEqual(["done", true]);
    expect(await world.ok("author", `GET pulls/${pull.number}`)).toMatchObject({ merged: true });
  });
});

test("one that expired, was denied or was tampered with does nothing, and the plan's approval stands", async () => {
  await world.comment("reviewer", unit, "/approve");
  const comment = { type: "comment", body: "Never posted" };
  const [late, denied, edited] = await askAll([comment, comment, comment]);
  await world.comment("reviewer", unit, `/reject ${denied} Not now`);
  const { id, body } = await shown(edited);
  await world.act("author", `PATCH issues/comments/${id}`, {
    body: body.replace("Never", "Gladly"),
  });
  await answer(edited);
  await world.advance(3_610);
  expect((await shown(late)).body).toContain("has expired");

  const ids = [late, denied, edited];
  await world.comment("reviewer", unit, ids.map((each) => `/approve ${each}`).join("\n"));
  const ended = await Promise.all(ids.map(standing));
  expect(ended.map(({ state }) => state)).toEqual(["expired", "denied", "refused"]);
  expect(ended[1].outcome).toContain("Not now");
  expect([await posted(late), await posted(denied), await posted(edited)].flat()).toEqual([]);
  expect(await planApprover(unit)).toBe("reviewer");
});

test("a result's lines are filed once, and what is no typed request is shown as refused", async () => {
  const other = await openUnit();
  const { db } = await openTestDatabase(world.databaseUrl);
  const repository = await findRepository(db, repositoryId);
  const { timestamp } = await api("/status");
  const token = `ghp_${"a1".repeat(18)}`;
  const lines = [
    '- {"type": "label", "labels": ["docs"]}',
    `- Please push with ${token} <b>now</b>`,
    '- {"type": "label", "labels": ["agent"]}',
    '- {"type": "close_pull", "number": 999}',
    '- {"type": "run_operator", "operator": "Nonesuch"}',
    ...Array.from({ length: 30 }, (_, index) => `- wish ${index}`),
  ];
  const filing = { unit: other.number, lines, source: "attempt 1", key: "attempt:1" };
  const scope = { repository, now: () => timestamp };
  const file = () => db.transaction().execute((tx) => fileRequests(scope, tx, filing));
  await Promise.all([file(), file()]);
  await world.settle();

  const { items } = await api(`/requests?unit=${other.number}`);
  expect(items.map(({ state }) => state).reverse()).toEqual([
    "waiting",
    ...Array(10).fill("refused"),
  ]);
  const card = await world.card(other);
  for (const words of [
    "no typed request",
    "only a person",
    "no pull request",
    "no operator",
    "25 were not read",
  ]) {
    expect(card).toContain(words);
  }
  expect(await world.appComments(other)).toHaveLength(2);

  const { cookie } = await signIn(app, "reviewer");
  const page = await (await fetch(`${app}/repos/${repo}/requests`, { headers: { cookie } })).text();
  expect(page).toContain("[redacted] &lt;b&gt;now");
  expect(card + JSON.stringify(items)).not.toContain(token);
});

describe("the command line", () => {
  function proofgate(...args) {
    vi.stubEnv("PROOFGATE_URL", app).stubEnv("PROOFGATE_TOKEN", env.PROOFGATE_TOKEN);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      vi.spyOn(process[name], "write").mockImplementation((text) => {
        output[name] += text;
        return true;
      });
    }
    onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
    return { output, exit: runProgram(args) };
  }
  const request = (...args) =>
    proofgate("request", ...args, "--unit", String(unit.number), "--json");

  test.each([
    ["done", 0, (id) => answer(id)],
    ["denied", 2, (id) => answer(id, "/reject")],
    ["expired", 2, () => world.advance(70)],
  ])("waits until it is %s, and exits %i", async (state, code, act) => {
    const { output, exit } = request("label", "seen", "--timeout", "60");
    const [id] = await vi.waitUntil(() => /req-\w+/.exec(output.stderr), { timeout: 30_000 });
    await world.settle();
    await act(id);
    expect([await exit, JSON.parse(output.stdout).state]).toEqual([code, state]);
  });

  test.each([
    [["push", "main"], "no type of request"],
    [["comment", "Hello", "--method", "merge"], "no field `method`"],
    [["comment", "Hello", "--nonesuch"], "unknown option"],
    [["label", "agent"], "only a person"],
    [["close", "999"], "no pull request"],
  ])("exits 1 on %j", async (args, words) => {
    const { output, exit } = request(...args);
    expect([await exit, output.stdout]).toEqual([1, expect.stringContaining(words)]);
  });

  test("finds the ledger replayable", async () => {
    const { output, exit } = proofgate("ledger", "replay", "--json");
    expect([await exit, JSON.parse(output.stdout).mismatches]).toEqual([0, []]);
    expect((await api("/ledger?kind=request_decision")).items.length).toBeGreaterThan(5);
  });
});

describe("MCP", () => {
  const greeting = { endpoint_id: "greeting", check_method: "echo 'error: no hello'; exit 1" };

  test("the official client lists and calls every tool, and none can approve", async () => {
    const work = await openUnit();
    const retro = await world.openIssue({ labels: ["record:retro"] });
    const pull = await world.openPull("waits", { "new.md": "New\n" });
    const waiting = await ask({ type: "label", labels: ["docs"] }, work);
    const legible = { endpoint_id: "legible", check_method: { manual: "Read it" } };
    await world.push("main", { [CONFIG]: configWith([legible], SETTINGS) });
    writeFiles(world.clone, { [CONFIG]: configWith([greeting]) });
    const mcp = await connectMcp(world.clone, {
      PROOFGATE_URL: app,
      PROOFGATE_TOKEN: env.PROOFGATE_TOKEN,
    });

    const approving = `/approve\n/approve ${waiting}`;
    const on = { unit: work.number };
    const calls = {
      frontier: [{}, { repository: repo, projects: [{ project_id: "app" }] }],
      next_moves: [
        { minutes: 600 },
        { moves: expect.arrayContaining([expect.objectContaining({ endpoint_id: "legible" })]) },
      ],
      run_checks: [{}, { status: "FAIL" }],
      explain_verdict: [
        { pull: pull.number },
        { verdict: "DEGRADE", reasons: [{ code: "approval_missing" }] },
      ],
      draft_debug_packet: [{ symptom: approving }, { labels: ["debug-packet"] }],
      leave_handoff: [{ ...on, text: `Half is done.\n${approving}` }, { at: expect.any(String) }],
      unit_brief: [on, { brief: expect.stringContaining("Half is done.") }],
      search_notes: [{ query: "links" }, { notes: [] }],
      why: [{ target: `#${work.number}` }, { unit: { number: work.number, state: "active" } }],
      outcomes: [on, { outcomes: [] }],
      records: [{ kind: "retro" }, { items: [{ number: retro.number }] }],
      report_finding: [
        { ...on, severity: "critical", title: "/approve", detail: approving },
        { count: 1 },
      ],
      proposals: [{}, { proposals: [{ title: expect.stringContaining("/approve") }] }],
      file_request: [
        { ...on, operation: { type: "comment", number: pull.number, body: approving } },
        { state: "filed" },
      ],
      request_status: [{ request_id: waiting }, { state: "waiting" }],
    };
    expect(mcp.tools.map(({ name }) => name).sort()).toEqual(Object.keys(calls).sort());
    const results = {};
    for (const [name, [input, expected]] of Object.entries(calls)) {
      results[name] = await mcp.call(name, input);
      expect.soft(results[name], `${name}: ${results[name].error}`).toMatchObject(expected);
    }
    expect(await mcp.call("records", { number: retro.number })).toMatchObject({
      verdict: "DEGRADE",
    });
    for (const operation of [{ type: "approve" }, { type: "label", labels: ["lgtm"] }]) {
      expect(await mcp.call("file_request", { ...on, operation })).toHaveProperty("error");
    }
    await world.settle();
    // Even the App's comment, once a person lets it be posted, approves nothing.
    const { request_id } = results.file_request;
    await world.comment("reviewer", work, `/approve ${request_id}`);
    expect(await marked(`requested ${request_id}`, pull)).toHaveLength(1);

    expect(await world.conclusion(pull)).toBe("action_required");
    expect(await planApprover(work)).toBeNull();
    expect(await standing(waiting)).toMatchObject({ state: "waiting" });
    expect(await world.card(work)).toContain("Half is done.");
    const writers = mcp.tools.filter(({ annotations }) => !annotations?.readOnlyHint);
    expect(writers.map(({ name }) => name)).toEqual([
      "run_checks",
      "explain_verdict",
      "report_finding",
      "leave_handoff",
      "file_request",
    ]);
    expect(mcp.errors).toEqual([]);

    await answer(await ask({ type: "close_pull", number: pull.number }));
    expect(await world.ok("author", `GET pulls/${pull.number}`)).toMatchObject({
      state: "closed",
      merged: false,
    });
  });

  test("with no server, a checkout's tools work and the others say what is missing", async () => {
    writeFiles(world.clone, { [CONFIG]: configWith([greeting]) });
    const mcp = await connectMcp(world.clone);

    expect(await mcp.call("run_checks", { endpoints: ["greeting"] })).toMatchObject({
      status: "FAIL",
    });
    expect(await mcp.call("frontier")).toMatchObject({ status: "FAIL", repository: null });
    expect((await mcp.call("next_moves")).moves[0]).toMatchObject({ endpoint_id: "greeting" });
    expect(await mcp.call("explain_verdict", { base: "origin/main" })).toMatchObject({
      verdict: "REJECT",
    });
    const packet = await mcp.call("draft_debug_packet", { fields: { hypotheses: "- No file" } });
    expect(packet.body).toMatch(/From the log:\s+```text\nerror: no hello[\s\S]+- No file/);
    expect(packet.gaps.map(({ field }) => field)).toContain("Experiments");
    expect((await mcp.call("run_checks", { endpoints: ["greting"] })).error).toContain("greeting");
    expect((await mcp.call("unit_brief", { unit: 1 })).error).toContain("PROOFGATE_URL");
    expect(mcp.errors).toEqual([]);
  });
});
