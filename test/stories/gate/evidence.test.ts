import { describe, expect, test, vi } from "vitest";
import type { Tree } from "../../support/contract-descriptions.js";
import { interceptApp } from "../../support/fetch.js";
import { rowsOf } from "../../support/rows.js";
import { startGateWorld } from "../../support/story.js";

const PASSING_TESTS = '<testsuite><testcase name="greets"/></testsuite>';
const sarifOf = (results: Tree[]) =>
  JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "lint" } }, results }] });

const world = await startGateWorld(
  [
    {
      endpoint_id: "app",
      check_method: "cat app/output.txt; test ! -e app/broken",
      paths: ["app"],
    },
    {
      endpoint_id: "reports",
      check_method: "mkdir out && cp reports/* out",
      paths: ["reports"],
      artifacts_expected: [
        { path: "out/junit.xml", format: "junit" },
        { path: "out/lint.sarif", format: "sarif" },
      ],
    },
  ],
  {},
  {
    "app/output.txt": "hello\n",
    "reports/junit.xml": PASSING_TESTS,
    "reports/lint.sarif": sarifOf([]),
  },
);

async function endpointRows(pull: Tree) {
  const rows = (await world.card(pull)).matchAll(/^\| `(\w+)` \| \W*(\w+)/gm);
  return [...rows].map(([, id, status]) => `${id} ${status}`);
}

async function runsDuring(action: () => Promise<unknown>) {
  const before = (await world.runs()).length;
  await action();
  return (await world.runs()).length - before;
}

/** What the App asks of GitHub up to the moment that it has shown the run as started. */
function untilStarted(calls: Tree[]) {
  const results = calls.findIndex(({ path }) => path.includes("/actions/runs/"));
  expect(results, JSON.stringify(calls)).toBeGreaterThan(0);
  return calls.slice(0, results);
}

describe("calls to GitHub", () => {
  test("a life costs 18, judging again 1 read, and an event that can't matter none", async () => {
    let pull: Tree;
    const life = await world.callsDuring(async () => {
      pull = await world.open({ "app/life.txt": "one\n" });
      await world.comment("reviewer", pull, "/approve");
    });
    expect(await world.conclusion(pull)).toBe("success");
    expect(life.length, JSON.stringify(life)).toBeLessThanOrEqual(18);

    const again = await world.callsDuring(() => world.edit(pull, { body: "Reworded." }));
    expect(again).toEqual([{ method: "POST", path: "/graphql", write: false }]);

    const idle = await world.callsDuring(async () => {
      await world.comment("reviewer", pull, "Thanks!\n/other-bot deploy");
      await world.ok("author", "POST labels", { name: "nice", description: "Well done" });
      await world.act("author", `POST issues/${pull.number}/labels`, { labels: ["nice"] });
      await world.openIssue({ body: "No unit." });
      await world.push("no-pull-request", { "idle.txt": "one\n" }, { from: "main" });
    });
    expect(idle).toEqual([]);
  });

  test.each([
    [1, 6],
    [250, 9],
  ])("a push of %i files costs %i", async (count, most) => {
    const pull = await world.open({ "NOTES.md": `${count}\n` });
    const files = Array.from({ length: count }, (_, index) => [`app/${index}.txt`, `${index}\n`]);
    const calls = await world.callsDuring(() => world.update(pull, Object.fromEntries(files)));
    expect(untilStarted(calls).length, JSON.stringify(calls)).toBeLessThanOrEqual(most);
    expect(await endpointRows(pull)).toEqual(["app PASS"]);
  });
});

test("running less: nothing for unclaimed Markdown or an amended message, all for a lockfile", async () => {
  let pull: Tree;
  const forMarkdown = await runsDuring(async () => {
    pull = await world.open({ "README.md": "Hello.\n" });
  });
  expect(forMarkdown).toBe(0);
  expect(await world.card(pull)).toContain("No check needs to run");

  expect(await runsDuring(() => world.update(pull, { "package-lock.json": "{}\n" }))).toBe(1);
  expect(await endpointRows(pull)).toEqual(["app PASS", "reports PASS"]);

  await world.git("commit", "--amend", "--message", "Say it better");
  expect(await runsDuring(() => world.pushHead(pull.head.ref))).toBe(0);
  expect(await world.card(pull)).toContain("Reused from");
  expect(await runsDuring(() => world.comment("author", pull, "/run app"))).toBe(1);
});

test("two simultaneous events make one comment and one run", async () => {
  await world.faults({ duplicate_webhooks: 1, shuffle_webhooks: 1 });
  await world.push("together", { "app/together.txt": "one\n" }, { from: "main" });
  const fields = { title: "Together", head: "together", base: "main" };
  let pull: Tree;
  const runs = await runsDuring(async () => {
    pull = await world.ok("author", "POST pulls", fields);
    await Promise.all([world.approve(pull), world.edit(pull, { body: "At once." })]);
  });
  expect(runs).toBe(1);
  expect(await world.appComments(pull)).toHaveLength(1);
  expect(await world.conclusion(pull)).toBe("success");
});

test("a dropped webhook does not lose a run's result, which annotates files from JUnit and SARIF", async () => {
  const finding = (line: number) => ({
    ruleId: "no-shouting",
    level: "error",
    message: { text: "Too loud." },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: "app/output.txt" },
          region: { startLine: line },
        },
      },
    ],
  });
  const pull = await world.open({ "ANNOTATED.md": "one\n" });
  await world.unheard(async () => {
    await world.update(pull, {
      "reports/greet.js": "greet();\n".repeat(9),
      "reports/junit.xml": `<testsuite><testcase name="greets" file="reports/greet.js" line="7">
        <failure message="Expected hello"/></testcase></testsuite>`,
      "reports/lint.sarif": sarifOf(Array.from({ length: 60 }, (_, index) => finding(index + 1))),
    });
    await world.advance(120);
  });
  await world.advance(120);
  const check = await world.checkAt(await world.headOf(pull));
  expect(check.conclusion).toBe("failure");

  await world.comment("author", pull, "/proofgate recheck");
  const annotations = await world.ok(
    "author",
    `GET check-runs/${check.id}/annotations?per_page=100`,
  );
  expect(annotations).toHaveLength(50);
  expect(annotations).toContainEqual(
    expect.objectContaining({ path: "reports/greet.js", start_line: 7 }),
  );
  expect(annotations).toContainEqual(
    expect.objectContaining({ path: "app/output.txt", annotation_level: "failure" }),
  );
});

test("the App drafts a packet for a long failure and closes it; 200 KB of output is not too long", async () => {
  const packets = () => world.ok("author", "GET issues?labels=debug-packet&state=all");
  const output = "error: 💥 ``` @admin </details>\n".repeat(6_000);
  const pull = await world.open({ "app/broken": "1\n", "app/output.txt": output });
  const card = await world.card(pull);
  expect(card).toMatch(/^❌ \*\*REJECT/);
  expect(Buffer.byteLength(card)).toBeLessThan(65_000);

  await world.update(pull, { "app/broken": "2\n" });
  await world.advance(41 * 60);
  expect(await packets()).toEqual([]);
  await world.update(pull, { "app/broken": "3\n" });
  expect(await packets()).toMatchObject([
    { state: "open", body: expect.stringContaining("test ! -e app/broken") },
  ]);

  await world.update(pull, { "app/broken": null });
  expect(await packets()).toMatchObject([{ state: "closed" }]);
  expect(await world.reasons(pull)).toEqual(["approval_missing"]);
});

test("/debug-packet opens one packet, though a failure comes in before it is tried again", async () => {
  const failures = () => rowsOf(world.databaseUrl, "select from evidence where status = 'FAIL'");
  const before = (await failures()).length;
  const until = (done: () => unknown) => vi.waitUntil(done, { timeout: 60_000, interval: 50 });
  let opened = 0;
  interceptApp(/\/(?:dispatches|issues|artifacts)(?:\?|$)/, async (send, { method }, url) => {
    if (url.includes("/artifacts")) {
      await until(() => opened > 0);
    } else if (url.includes("/dispatches")) {
      const [{ number }] = await world.ok("author", "GET pulls");
      await world.ok("author", `POST issues/${number}/comments`, { body: "/debug-packet" });
    } else if (method === "POST" && ++opened === 1) {
      await send();
      await until(async () => (await failures()).length > before);
      return new Response("{}", { status: 502 });
    }
    return send();
  });

  const pull = await world.open({ "app/broken": "again\n" });

  const packets = await world.ok("author", "GET issues?labels=debug-packet");
  expect(packets).toHaveLength(1);
  expect(await world.lastReply(pull)).toContain(`#${packets[0].number}`);
});
