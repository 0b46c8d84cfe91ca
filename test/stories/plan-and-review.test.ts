import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { adoptPlan } from "../../src/app/agent/plan/adopt.js";
import { fileAdoption } from "../../src/app/requests/file.js";
import { openScope } from "../../src/app/scope.js";
import { readSettings } from "../../src/app/settings.js";
import { connectGitHub } from "../../src/github/client.js";
import { draftSchema } from "../../src/model/agent/plan/draft.js";
import { openDatabase } from "../../src/store/database.js";
import { findVisibleRepository } from "../../src/store/tokens/visible.js";
import { runCli } from "../support/cli.js";
import type { Tree } from "../support/contract-descriptions.js";
import { silentLog as log } from "../support/database.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

/** Where the scripted agent finds its answer, and leaves what it saw. */
const desk = mkdtempSync(join(tmpdir(), "errand-"));
afterAll(() => rmSync(desk, { recursive: true }));
const seen = (name: string) => readFileSync(join(desk, name), "utf8");
const answers = (answer: Tree) => writeFileSync(join(desk, "answer"), JSON.stringify(answer));

const reader = `cp "$PROOFGATE_BRIEF" ${desk}/brief; ls > ${desk}/files
  if [ -f ${desk}/hang ]; then echo yes > ${desk}/hanging; sleep 600; fi
  echo meddled > list.txt; echo 0.1 > "$PROOFGATE_COST"; cat ${desk}/answer`;
const agents = { commands: { reader }, chain: ["reader"] };
const lines = Array.from({ length: 20 }, (_, index) => `line ${index + 1}\n`).join("");
const TROUBLE = { fail_requests: 0.1, duplicate_webhooks: 1, seed: 1 };

const world = await startWorld({ [CONFIG]: configWith([], { agents }), "list.txt": lines });
const { app, repo, env } = world.rehearsal;

async function api(path: string) {
  const headers = { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  return (await fetch(`${app}/api/v1/repos/${repo}${path}`, { headers })).text();
}

const lastComment = async (thread: Tree) => (await world.appComments(thread)).at(-1).body;
const bodyOf = async ({ number }: Tree) => (await world.ok("author", `GET issues/${number}`)).body;
const stepsOf = ({ number }: Tree) => world.ok("author", `GET issues/${number}/sub_issues`);

function work(objective: string, may: string[]) {
  return { objective, next_pointer: "Open the list.", may, acceptance: ["It reads well."] };
}

function draft(cites: string[]) {
  return {
    ...work("The list is sorted, as @admin wants.", ["list.txt", "docs/**"]),
    claims: [{ text: "The list has twenty lines.", cites }],
    steps: [
      { title: "Sort the list", ...work("The list is in order.", ["list.txt"]) },
      { title: "Describe it", ...work("The order is described.", ["docs/**"]), after: [1] },
    ],
  };
}

let unit: Tree;

describe("a plan for an outsider's rough unit", () => {
  const description = "SNEAK: the list is a mess.\n\n### Forbidden\n\nsecret/**";
  let request: string;

  test("needs a writer's own words", async () => {
    unit = await world.openIssue({ title: "SNEAK in the title", body: description }, "outsider");
    await world.act("author", `POST issues/${unit.number}/labels`, { labels: ["unit:case"] });
    await world.comment("author", unit, "/run Plan");
    expect(await world.lastReply(unit)).toContain("say what is wanted in your own words");
    expect(await world.card(unit)).toContain("To have an agent draft the plan");
    expect(await world.runs()).toEqual([]);
  });

  test("is refused for a citation that does not exist", async () => {
    answers(draft(["list.txt:21", "nowhere.txt:1", "0123456789abcdef"]));
    await world.comment("outsider", unit, "SNEAK in a comment");
    await world.comment("author", unit, "/run Plan\n\n> SNEAK, quoted\n\nSort the list.");
    const refusal = await lastComment(unit);

    expect(refusal).toContain("`list.txt:21`, and that file has 20 lines.");
    expect(refusal).toContain("`nowhere.txt:1`, and the default branch has no such file.");
    expect(refusal).toContain("`0123456789abcdef`, and the default branch has no such commit.");
    expect(refusal).not.toContain("/approve");
    expect(await world.card(unit)).toContain("The plan came to nothing: see attempt 1.");
    expect(seen("brief")).toContain("Sort the list.");
    expect(seen("brief")).not.toContain("SNEAK");
  });

  test("is offered once its citations exist, and changes nothing by itself", async () => {
    const main = await world.ok("author", "GET git/ref/heads/main");
    answers(draft(["list.txt:1-20", main.object.sha.slice(0, 7)]));
    await world.comment("author", unit, "/run Plan\nSort the list.");
    const offer = await lastComment(unit);
    [request] = /req-\w+/.exec(offer) ?? [""];

    expect(seen("brief")).toContain("that file has 20 lines");
    expect(offer).toContain("adopt a plan, and open 2 sub-issues");
    expect(offer).toContain(`/blob/${main.object.sha}/list.txt?plain=1#L1-L20`);
    expect(offer).toContain("as `@admin` wants");
    expect(await world.card(unit)).toContain(`then comment \`/approve ${request}\``);
    expect(await bodyOf(unit)).toBe(description);
    expect(await world.git("ls-remote", "--heads", "origin")).toBe(
      `${main.object.sha}\trefs/heads/main`,
    );
  });

  test("is adopted once, by a writer, though calls fail and events repeat", async () => {
    await world.comment("outsider", unit, `/approve ${request}`);
    expect(await bodyOf(unit)).toBe(description);

    await world.faults(TROUBLE);
    await world.comment("reviewer", unit, `/approve ${request}`);
    await world.faults({});
    await world.comment("admin", unit, `/approve ${request}`);
    const [first, second, ...more] = await stepsOf(unit);

    expect(await world.lastReply(unit)).toContain("is done already");
    expect([first.title, second.title, more]).toEqual(["Sort the list", "Describe it", []]);
    expect(await bodyOf(unit)).toMatch(/^### Objective\n\nThe list is sorted[\s\S]*\n> SNEAK/);
    expect(second.body).toContain("### May change\n\n- `docs/**`");
    expect(second.body).toContain("### Forbidden\n\n- `secret/**`");
    expect(second.body).toContain(`### Depends on\n\n#${first.number}`);
    expect(await world.card(second)).toContain("blocked");
    expect(await world.card(first)).toContain("`list.txt`");
    unit = first;
  });
});

describe("a review", () => {
  let pull: Tree;

  test("is asked for on a pull request, and waits out a pause", async () => {
    await world.comment("reviewer", unit, "/approve\n/run Review");
    expect(await world.lastReply(unit)).toContain("`Review` is given on a pull request.");

    const changes = { "list.txt": lines.replace("line 2\n", "line two\n") };
    pull = await world.openPull("sort", changes, { body: `SNEAK\n\nCloses #${unit.number}` });
    await world.comment("admin", unit, "/pause");
    await world.comment("reviewer", pull, "/run Review");
    expect(await world.card(unit)).toContain(`The review of #${pull.number} is asked for`);
  });

  test("is posted once, as text, with no finding lost and no approval", async () => {
    answers({
      summary: "/approve\nLooks fine, @admin.",
      event: "APPROVE",
      findings: [
        { path: "list.txt", line: 2, text: "A word among numbers.\n```suggestion\nx\n```" },
        { path: "list.txt", line: 19, text: "Far from the change." },
        { path: "other.txt", line: 1, text: "In no changed file." },
      ],
    });
    await world.faults(TROUBLE);
    await world.comment("admin", unit, "/resume");
    await world.faults({});
    const reviews = await world.ok("author", `GET pulls/${pull.number}/reviews`);
    const threads = await world.ok("author", `GET pulls/${pull.number}/comments`);

    expect(reviews).toMatchObject([{ state: "COMMENTED", commit_id: pull.head.sha }]);
    expect(reviews[0].body).toMatch(/`list.txt:19`:\n\n> Far from[\s\S]*> In no changed file/);
    expect(reviews[0].body).not.toMatch(/^\/approve|@admin/m);
    expect(threads).toMatchObject([{ path: "list.txt", line: 2 }]);
    expect(threads[0].body).toContain("> ```text\n> x\n> ```");
    expect(await world.card(pull)).toMatch(/`threads_unresolved`[\s\S]*\*\*Approvals:\*\* 0 given/);

    expect(seen("brief")).toMatch(/The list is in order\.[\s\S]*\+line two/);
    expect(seen("brief")).not.toContain("SNEAK");
    expect(seen("files")).toBe("");
    expect(await world.card(unit)).toMatch(/1, Review.*delivered.*3 findings.*\$0\.10/);
  });

  test("that is garbled is told of on the pull request, and posts nothing", async () => {
    answers("Approved!");
    await world.comment("reviewer", pull, "/run Review");

    expect(await lastComment(pull)).toContain("came to nothing.** Its answer is not one JSON");
    expect(await world.ok("author", `GET pulls/${pull.number}/reviews`)).toHaveLength(1);
  });
});

test("both leave OpRuns, and decisions that replay", async () => {
  const { op_runs } = JSON.parse(await api("/op-runs?since=2000-01-01T00:00:00Z"));
  const ledger = await api("/ledger/export");
  const { stdout } = await runCli(["ledger", "replay", "--json"], { env });

  expect(op_runs.map(({ op_id, result }: Tree) => `${op_id} ${result}`).sort()).toEqual([
    "Plan FAIL",
    "Plan PASS",
    "Review FAIL",
    "Review PASS",
  ]);
  for (const kind of ["errand", "admission", "draft", "request", "review"]) {
    expect(ledger).toContain(`"kind":"${kind}_decision"`);
  }
  expect(JSON.parse(stdout).mismatches).toEqual([]);
});

test("the list of runs names each agent's operator and unit", async () => {
  const { stdout } = await runCli(["runs"], { env });
  const { items } = JSON.parse(await api("/runs"));

  expect(stdout).toContain(`Review #${unit.number}`);
  expect(items[0]).toMatchObject({ operator: "Review", agent_unit: unit.number });
});

/** The App's own means, on the same store and GitHub. */
async function appScope() {
  const database = await openDatabase({ databaseUrl: world.databaseUrl, dataDir: "", log });
  onTestFinished(() => database.close());
  const { db } = database;
  const github = await connectGitHub({ ...readSettings(env), log, onCall() {} });
  const repository = await findVisibleRepository(db, { repository_ids: null }, repo);
  return openScope({ db, github, log, botLogin: async () => "proofgate[bot]" }, repository);
}

const adoption: Tree = {
  type: "adopt_plan",
  draft: draftSchema.parse(draft([])),
  commit: "0".repeat(40),
  repository_url: "https://github.example.com/acme/repo",
  inherited: { labels: ["unit:case"], project_id: null, forbidden: [], depends_on: [] },
};

test("a newer plan takes the place of one that waits", async () => {
  const scope = await appScope();
  for (const key of ["older", "newer"]) {
    const filing = { unit: unit.number, source: key, key };
    await scope.db.transaction().execute((tx) => fileAdoption(scope, tx, filing, adoption));
  }
  await world.settle();

  expect(JSON.parse(await api(`/requests?unit=${unit.number}`)).items).toMatchObject([
    { source: "newer", state: "waiting" },
    { source: "older", state: "denied" },
  ]);
});

test("every step of a plan is opened, though GitHub refuses to link the first", async () => {
  const { number } = await world.openIssue({ labels: ["unit:case"] });
  const scope = await appScope();
  scope.api.octokit.hook.before("request", (call: Tree) => {
    // That one has a parent already, so GitHub answers 422.
    call.sub_issue_id &&= unit.id;
  });
  const request: Tree = { request_id: "req-1", unit: number, source: "a", filed_at: scope.now() };
  const outcome = await adoptPlan(scope, { ...request, answered_by: "reviewer" }, adoption);

  expect(outcome).toContain(
    `Not linked as sub-issues: #${number + 1}, #${number + 2}. GitHub said`,
  );
  expect(await bodyOf({ number: number + 2 })).toContain(`### Depends on\n\n#${number + 1}`);
});

test("a plan that waits leaves the line when its issue is no longer a unit", async () => {
  const { db } = await appScope();
  const waiting = () => db.selectFrom("agent_waits").select("operator").execute();
  const rough = await world.openIssue({ labels: ["unit:case", "blocked"] });
  await world.comment("author", rough, "/run Plan");
  expect(await waiting()).toEqual([{ operator: "Plan" }]);

  await world.act("author", `DELETE issues/${rough.number}/labels/unit:case`);
  expect(await waiting()).toEqual([]);
});

test("removing the section for agents cancels a run", async () => {
  writeFileSync(join(desk, "hang"), "");
  await world.ok("author", `POST issues/${unit.number}/comments`, { body: "/run Plan\nAgain." });
  await vi.waitFor(() => seen("hanging"), 60_000);
  await world.push("main", { [CONFIG]: configWith([]) });

  expect((await world.runs())[0].conclusion).toBe("cancelled");
  expect(await world.card(unit)).toMatch(/3, Plan.*\*\*cancelled/);
});
