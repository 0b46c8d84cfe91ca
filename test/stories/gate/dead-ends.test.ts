import { expect, test } from "vitest";
import type { Tree } from "../../support/contract-descriptions.js";
import { startGateWorld } from "../../support/story.js";
import { CONFIG, configWith } from "../../support/world.js";

const greeting = (check_method: string) => ({
  endpoint_id: "greeting",
  check_method,
  paths: ["app"],
});
const ORIGINAL = greeting("grep hello app/greeting.txt");

const world = await startGateWorld(
  [ORIGINAL],
  { gate: { no_evidence_paths: ["*.md", ".github"] } },
  { "app/greeting.txt": "hello\n" },
);

async function expectMerge(pull: Tree, check?: string) {
  expect(await world.firstLine(pull)).toMatch(/ready to merge.*Merge the pull request\.$/);
  expect(await world.conclusion(pull, check)).toBe("success");
  expect(await world.merge(pull)).toBe(200);
}

test("a maintainer who works alone", async () => {
  const others = { maintainer: "maintain", author: "push", reviewer: "push", reviewer2: "push" };
  for (const login of Object.keys(others)) {
    await world.ok("admin", `PUT collaborators/${login}`, { permission: "pull" });
  }
  const pull = await world.open({ "ALONE.md": "one\n" }, { who: "admin" });
  expect(await world.firstLine(pull)).toContain("The maintainer reviews the change");
  await world.obey(pull, "admin");
  expect(await world.conclusion(pull)).toBe("success");
  const merged = await world.act("admin", `PUT pulls/${pull.number}/merge`, {});
  expect(merged.merged).toBe(true);
  for (const [login, permission] of Object.entries(others)) {
    await world.ok("admin", `PUT collaborators/${login}`, { permission });
  }
});

test("Dependabot", async () => {
  const pull = await world.open({ "package-lock.json": "{}\n" }, { who: "dependabot[bot]" });
  expect(await world.reasons(pull)).toEqual(["approval_missing"]);
  await world.obey(pull);
  await expectMerge(pull);
});

test("a fork, whose code runs only when a maintainer has let that change", async () => {
  await world.checkOut("main");
  await world.pushToFork("idea", { "app/idea.txt": "one\n" });
  const fields = { title: "An idea", head: "outsider:idea", base: "main" };
  const pull = await world.act("outsider", "POST pulls", fields);
  const runs = (await world.runs()).length;
  await world.comment("outsider", pull, "/run");
  expect(await world.reasons(pull)).toEqual(["run_not_authorized", "approval_missing"]);

  // A `/run` that is gone before the App hears of it was still meant for the head of its moment.
  await world.unheard(async () =>
    world.deleteComment(await world.comment("reviewer", pull, "/run")),
  );
  await world.pushToFork("idea", { "app/idea.txt": "two\n" });
  await world.advance(60);
  expect(await world.runs()).toHaveLength(runs);

  await world.obey(pull);
  expect(await world.reasons(pull)).toEqual(["approval_missing"]);
  await world.pushToFork("idea", { "app/idea.txt": "three\n" });
  expect(await world.reasons(pull)).toContain("run_not_authorized");
  await world.obey(pull);
  await world.obey(pull);
  await expectMerge(pull);
});

test("a backport to a release branch", async () => {
  await world.branchOff("release/1");
  const pull = await world.open({ "app/fix.txt": "one\n" }, { base: "release/1" });
  await world.obey(pull);
  expect(await world.conclusion(pull), "no pass for the default branch").toBeUndefined();
  await expectMerge(pull, "proofgate (release/1)");
});

test("one that mends a broken check, and then a branch far behind", async () => {
  await world.push("old", { "app/old.txt": "one\n" }, { from: "main" });
  await world.configure({}, [greeting("grep hello app/missing.txt")]);
  const mend = await world.open({
    [CONFIG]: configWith([greeting("grep hello app/moved.txt")]),
    "app/moved.txt": "hello\n",
  });
  expect(await world.reasons(mend)).toEqual(["approval_missing", "definition_changed"]);
  await world.obey(mend);
  await expectMerge(mend);

  const old = await world.act("author", "POST pulls", { title: "Old", head: "old", base: "main" });
  expect(await world.firstLine(old)).toContain("Update the branch from `main`");
  await world.act("author", `PUT pulls/${old.number}/update-branch`, {});
  await world.obey(old);
  await expectMerge(old);
});

test("the pull request that adds the first configuration", async () => {
  await world.configure(null);
  const other = await world.open({ "OTHER.md": "one\n" });
  expect(await world.appComments(other), "nothing is gated yet").toEqual([]);
  const pull = await world.open({ [CONFIG]: configWith([ORIGINAL]) });
  expect(await world.card(pull)).toContain("first configuration");
  await world.obey(pull);
  await expectMerge(pull);
  expect(await world.reasons(other)).toContain("approval_missing");
});
