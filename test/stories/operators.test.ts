import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { issueForms } from "../../src/markdown/forms.js";
import type { Tree } from "../support/contract-descriptions.js";
import { rowsOf } from "../support/rows.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const outside = mkdtempSync(join(tmpdir(), "operators-"));
afterAll(() => rmSync(outside, { recursive: true }));

const EXPORT = {
  op_id: "Export",
  mode_ids: ["pipeline"],
  inputs: { note: { required: true }, rows: { type: "integer", default: 2 } },
  steps: [
    'printf %s "$INPUT_NOTE" > note.txt',
    { name: "Write the rows", run: '(echo id; seq "$INPUT_ROWS") > rows.csv' },
  ],
  outputs: ["note.txt"],
  acceptance_checks: [
    { artifact: { path: "rows.csv", min_rows: 2 } },
    { endpoint: "greeting" },
    { name: "The note is short", run: "cat note.txt; test $(wc -c < note.txt) -lt 10" },
  ],
  failure_paths: ["Shorten the note."],
  next_pointer_rule: "Send the rows.",
};
const NIGHTLY = {
  op_id: "Nightly",
  mode_ids: "SERVICE",
  acceptance_checks: "test -e backup.tar",
  next_pointer_rule: "Make the backup.",
  schedule: "30 2 * * *",
};
const UNSTARTABLE = { ...NIGHTLY, op_id: "Drill", acceptance_checks: { endpoint: "drill" } };
const DRILL = { endpoint_id: "drill", check_method: { manual: "Restore it." } };
const GREETING = { endpoint_id: "greeting", check_method: "sh check.sh", freshness_policy: "300d" };
const QUIET = { governance: { schedule: false, frontier_issue: false } };
const configOf = (operators: Tree[]) => configWith([GREETING], { ...QUIET, operators });

const world = await startWorld({
  [CONFIG]: configOf([EXPORT]),
  "check.sh": "grep hello greeting.txt\n",
  "greeting.txt": "hello\n",
});

const rows = (query: string) => rowsOf(world.databaseUrl, query);

const opRuns = async (id: string) =>
  (await rows(`select record from op_runs where op_id = '${id}' order by started_at`)).map(
    ({ record }) => record,
  );
const count = async (table: string) => (await rows(`select from ${table}`)).length;

const openUnit = (labels: string[], title = "Some work") =>
  world.openIssue({
    title,
    body: "Objective: The rows reach the archive every night.\nNext pointer: Write the export script.",
    labels: ["unit:case", ...labels],
  });

async function run(thread: Tree, command: string) {
  await world.comment("author", thread, command);
  return (await world.lastReply(thread)) ?? "";
}

test("a team's operator takes its inputs as text, and leaves a record but no endpoint's evidence", async () => {
  const unit = await openUnit(["mode:pipeline"]);
  const evidenceBefore = await count("evidence");
  const planted = join(outside, "planted");
  const note = `$(touch ${planted}); \`touch ${planted}\` | 'x' && *`;

  const reply = await run(unit, `/RUN export note="${note}"\nrows: 3`);

  expect(reply).toContain("**`Export`: FAIL.** Next: Shorten the note.");
  expect(reply).toContain(`\n${note}\n`);
  expect(existsSync(planted)).toBe(false);
  expect(await world.appComments(unit), "the card, and one reply").toHaveLength(2);
  const [record] = await opRuns("Export");
  expect(record).toMatchObject({
    project_id: "app",
    mode: "PIPELINE",
    inputs: { note, rows: 3 },
    acceptance_results: [{ status: "PASS" }, { status: "PASS" }, { status: "FAIL" }],
    outputs: [{ name: "rows.csv", value: "3 rows, 9 bytes" }, { name: "note.txt" }],
    counts: true,
  });
  expect(await count("evidence")).toBe(evidenceBefore);
  expect(await count("check_ins")).toBe(1);
});

test("a labelled mode refuses, a guessed one advises, and /evidence closes a checklist", async () => {
  const labelled = await openUnit(["mode:contact"]);
  expect(await run(labelled, "/run ADRLite")).toContain(
    "The legal operators are `RunSmoke`, `FreshnessCheck`, `StakeholderUpdateSend`.",
  );

  const guessed = await openUnit([], "Deploy the bot");
  const checklist = await run(guessed, "/run adrlite");
  expect(checklist).toContain("- [ ] List the options");
  expect(checklist).toContain("This looks like SERVICE work");

  const fields = [
    "Objective: Choose where the bot runs.",
    "Decision or status: It runs on the shared host.",
    "Next pointer: Write the unit file.",
    "Trace links: https://example.com/decisions/1",
  ];
  await world.comment("author", guessed, ["/evidence", ...fields].join("\n"));
  const replies = (await world.appComments(guessed)).filter(({ body }) =>
    body.includes("ADRLite`"),
  );
  expect(replies.at(-1)?.body).toContain("**`ADRLite`: PASS.** Next: Write the unit file.");
  expect(await opRuns("ADRLite")).toMatchObject([{ result: "PASS", counts: true }]);
});

test("FreshnessCheck runs nothing while all is fresh", async () => {
  const issue = await world.openIssue({});
  const before = (await world.runs()).length;
  expect(await run(issue, "/run freshnesscheck")).toContain("Nothing was stale");
  expect(await world.runs()).toHaveLength(before);
});

test("a failure of the infrastructure is tried once more, and the comment says so", async () => {
  const tried = join(outside, "tried");
  const check = `test -e ${tried} || { touch ${tried}; echo 'read ECONNRESET'; exit 1; }\n`;
  const pull = await world.openPull("network", { "check.sh": check, [CONFIG]: configOf([]) });

  const comment = await world.card(pull);
  expect(comment).toContain("Tried once more after a failure of class `infra`.");
  expect(comment).not.toContain("endpoint_failed");
  expect(comment, "the operator that it removes").toContain("`Export`");

  const reply = await run(pull, "/run Export note=short");
  expect(reply, "as the default branch defines it").toContain("**`Export`: PASS.**");
});

test("a check that passed on this tree and now keeps failing is flaky, and tried only once more", async () => {
  const broken = join(outside, "broken");
  const pull = await world.openPull("flaky", { "check.sh": `test ! -e ${broken}\n` });
  writeFileSync(broken, "");
  const before = (await world.runs()).length;

  await world.comment("author", pull, "/run");

  expect(await world.runs()).toHaveLength(before + 2);
  expect(await world.conclusion(pull)).toBe("failure");
  expect(await world.card(pull)).toContain(
    "Tried once more after a failure of class `flaky_test`.",
  );
});

test("the App proposes a missing runbook once", async () => {
  const unit = await openUnit(["mode:service"]);
  const number = /Opened #(\d+)/.exec(await run(unit, "/run MachineRunbookSpec"))?.[1];
  expect(await world.ok("author", `GET pulls/${number}/files`)).toMatchObject([
    { filename: "docs/runbooks/greeting.md" },
  ]);
  expect(await run(unit, "/run MachineRunbookSpec")).toContain(`#${number} proposes it already`);
});

test("MinimalReproExtraction finds the planted commit among 30, and tells the debug packet", async () => {
  await world.checkOut("main");
  let planted = "";
  for (let number = 1; number <= 30; number += 1) {
    writeFileSync(
      join(world.clone, "greeting.txt"),
      `${number < 19 ? "hello" : "bye"} ${number}\n`,
    );
    await world.git("commit", "--all", "--message", `Reword the greeting, take ${number}`);
    planted = number === 19 ? await world.git("rev-parse", "HEAD") : planted;
  }
  await world.pushHead("main");
  const unit = await openUnit(["mode:contract"]);
  const packet = /debug packet #(\d+)/.exec(await run(unit, "/run DebugPacketCreate"))?.[1];
  const evidenceBefore = await count("evidence");

  const reply = await run(unit, "/run MinimalReproExtraction");

  expect(reply).toContain(`First failing commit: [${planted} Reword the greeting, take 19]`);
  expect(reply).toContain("It tried 6 earlier commits.");
  expect((await world.ok("author", `GET issues/${packet}`)).body).toContain(
    `First failing commit: ${planted}`,
  );
  expect(await count("evidence")).toBe(evidenceBefore);
});

test("the App proposes missing scaffolding, and opens the week's review when asked", async () => {
  const [form = ""] = Object.keys(issueForms());
  await world.push("main", { [form]: null });
  const issue = await world.openIssue({});

  const pull = /Opened #(\d+)/.exec(await run(issue, "/run RepoInitUpgrade"))?.[1];
  expect(await world.ok("author", `GET pulls/${pull}/files`)).toMatchObject([{ filename: form }]);

  const week = /governance issue is #(\d+)/.exec(await run(issue, "/run WeeklyReview"))?.[1];
  const { labels } = await world.ok("author", `GET issues/${week}`);
  expect(labels).toMatchObject([{ name: "governance" }]);
});

test("a schedule runs once after days of silence, is no check-in, and is heard of when it fails", async () => {
  await world.push("main", {
    [CONFIG]: configWith([GREETING, DRILL], {
      governance: { schedule: false },
      operators: [NIGHTLY, UNSTARTABLE],
    }),
    "greeting.txt": "hello\n",
  });
  const checkIns = await count("check_ins");

  await world.advance(5 * 86_400);
  await world.settle();

  expect(await opRuns("Nightly")).toMatchObject([{ result: "FAIL", requested_by: null }]);
  expect(await count("check_ins")).toBe(checkIns);
  const issues = await world.ok("author", "GET issues?per_page=100");
  const { body } = issues.find(({ title }: Tree) => title === "Frontier");
  expect(body).toMatch(/`Nightly`: test -e backup.+Next: Make the backup/);
  expect(body).toMatch(/`Drill`: .+no active endpoint that a machine can run/);
});
