import { describe, expect, test } from "vitest";
import type { Tree } from "../../support/contract-descriptions.js";
import { startGateWorld, unitBody } from "../../support/story.js";

const world = await startGateWorld(
  [],
  { gate: { rules: [{ paths: ["data/**"], approvers: ["@acme/maintainers"] }] } },
  {
    ".github/CODEOWNERS": [
      "/.github/hooks/team @acme/maintainers",
      "/.github/hooks/person @reviewer2",
      "/.github/hooks/alone @acme/alone",
      "/.github/hooks/departed @outsider",
      "/.github/hooks/typo reviewer2",
    ].join("\n"),
  },
);

async function approved(...args: Parameters<typeof world.open>) {
  const pull = await world.open(...args);
  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("success");
  return pull;
}

async function expectLapse(pull: Tree, why: string, check?: string) {
  expect(await world.conclusion(pull, check)).toBe("action_required");
  expect(await world.reasons(pull)).toEqual(["approval_lapsed"]);
  expect(await world.card(pull)).toContain(why);
}

async function rebase(pull: Tree, who?: string) {
  await world.push("main", { [`base-${pull.number}-${who}.txt`]: "unrelated\n" });
  const base = await world.git("rev-parse", "HEAD");
  await world.checkOut(pull.head.ref);
  await world.git("rebase", base);
  await world.pushHead(pull.head.ref, who);
}

describe("an approval is of a change", () => {
  test("a rebase that changes nothing keeps the approval, as does a merge from the base; one byte does not", async () => {
    const pull = await approved({ "a.txt": "one\n" });
    await rebase(pull);
    expect(await world.conclusion(pull)).toBe("success");
    expect(await world.card(pull)).toContain("the commit is new, but the change is the same");

    await world.push("main", { "later.txt": "unrelated\n" });
    const rebased = await world.headOf(pull);
    await world.act("reviewer", `PUT pulls/${pull.number}/update-branch`, {});
    expect(await world.headOf(pull)).not.toBe(rebased);
    expect(await world.conclusion(pull)).toBe("success");

    await world.update(pull, { "a.txt": "onE\n" });
    await expectLapse(pull, "the content of `a.txt` changed");
  });

  test("it lapses on a mode, and on a swapped binary of the same size", async () => {
    const pull = await approved({ "run.sh": "true\n", "logo.png": Buffer.from([0, 1, 2]) });
    await world.git("update-index", "--chmod=+x", "run.sh");
    await world.git("commit", "--message", "Make it executable");
    await world.pushHead(pull.head.ref);
    await expectLapse(pull, "the file mode of `run.sh` changed");

    await world.approve(pull);
    await world.update(pull, { "logo.png": Buffer.from([0, 1, 3]) });
    await expectLapse(pull, "the content of `logo.png` changed");
  });

  test("it lapses on another base, and the old base's pass is withdrawn", async () => {
    await world.branchOff("release");
    const pull = await approved();
    await world.edit(pull, { base: "release" });
    await expectLapse(pull, "changed from `main` to `release`", "proofgate (release)");
    expect(await world.conclusion(pull)).toBe("action_required");
  });

  test("it lapses on an edit of the unit's scope, and not on a tick", async () => {
    const plan = (may: string, tick: string) =>
      unitBody({ "May change": may, Acceptance: `- [${tick}] It greets by name` });
    const unit = await world.openIssue({ labels: ["unit:case"], body: plan("src/**", " ") });
    const pull = await approved(undefined, { body: `Unit: #${unit.number}` });
    await world.act("author", `PATCH issues/${unit.number}`, { body: plan("src/**", "x") });
    expect(await world.conclusion(pull)).toBe("success");
    await world.act("author", `PATCH issues/${unit.number}`, { body: plan("**", "x") });
    await expectLapse(pull, "objective, scope or acceptance, changed");
  });

  test("a backdated commit does not keep an old approval", async () => {
    const pull = await approved({ "dated.txt": "one\n" });
    const first = await world.headOf(pull);
    const tree = await world.git("rev-parse", "HEAD^{tree}");
    await world.checkOut("main");
    const forged = { name: "author", email: "author@example.com", date: "2020-01-01T00:00:00Z" };
    const other = await world.ok("author", "POST git/trees", {
      base_tree: tree,
      tree: [{ path: "dated.txt", mode: "100644", type: "blob", content: "two\n" }],
    });
    const { sha } = await world.ok("author", "POST git/commits", {
      message: "Old",
      tree: other.sha,
      parents: [await world.git("rev-parse", "HEAD")],
      author: forged,
      committer: forged,
    });
    await world.act("author", `PATCH git/refs/heads/${pull.head.ref}`, { sha, force: true });
    await expectLapse(pull, `The approval of \`${first.slice(0, 7)}\``);
  });

  test("mergeable passes an approval of an older commit; here it is stopped", async () => {
    const pull = await world.open();
    await world.update(pull, { "later.js": "unreviewed\n" });
    await world.review("reviewer", pull, "APPROVE", { commit_id: pull.head.sha });
    await expectLapse(pull, "now also touches `later.js`");
    await world.comment("reviewer", pull, `/approve ${pull.head.sha}`);
    expect(await world.lastReply(pull)).toContain("That commit is not the head");
    expect(await world.merge(pull)).toBe(405);
  });

  test("no pass waits on a replaced head for a push of it to come back to", async () => {
    const pull = await approved();
    await world.update(pull, { "more.txt": "two\n" });
    await world.comment("reviewer", pull, "/approve cancel");
    await world.git("checkout", "--detach", pull.head.sha);
    await world.unheard(() => world.pushHead(pull.head.ref));
    expect(await world.merge(pull)).toBe(405);
  });
});

describe("a bare /approve", () => {
  test("is refused within settle_seconds of a push that altered the change, and counts after", async () => {
    const pull = await world.open();
    const head = await world.update(pull, { "more.txt": "two\n" });
    await world.comment("reviewer", pull, "/approve");
    expect(await world.lastReply(pull)).toContain(`\`/approve ${head.slice(0, 7)}\``);
    expect(await world.conclusion(pull)).toBe("action_required");

    await world.advance(31);
    await rebase(pull);
    await world.comment("reviewer", pull, "/approve");
    expect(await world.conclusion(pull)).toBe("success");
  });

  test.each([
    ["a new commit", (pull: Tree) => world.update(pull, { "swap.txt": "worse\n" })],
    [
      "a commit that the branch had before",
      async (pull: Tree) => {
        await world.git("checkout", "--detach", pull.head.sha);
        await world.pushHead(pull.head.ref);
      },
    ],
  ])("counts for the head of its moment, when %s follows unheard", async (_, swap) => {
    const pull = await world.open({ "swap.txt": "bad\n" });
    await world.update(pull, { "swap.txt": "good\n" });
    await world.advance(60);
    await world.unheard(async () => {
      await world.comment("reviewer", pull, "/approve");
      await swap(pull);
    });
    await world.comment("author", pull, "/proofgate recheck");
    expect(await world.conclusion(pull)).toBe("action_required");
    await world.advance(60);
    expect(await world.conclusion(pull)).toBe("action_required");
  });
});

describe("whose word counts", () => {
  test("an edit never grants an approval, and editing or deleting one withdraws it", async () => {
    const pull = await world.open();
    const rewrite = ({ id }: Tree, body: string) =>
      world.act("author", `PATCH issues/comments/${id}`, { body });
    await rewrite(await world.comment("reviewer", pull, "Hm."), `/approve ${pull.head.sha}`);
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);

    await rewrite(await world.approve(pull), `/approve ${pull.head.sha}\nAnd more.`);
    expect(await world.card(pull)).toContain("its comment was edited");
    expect(await world.conclusion(pull)).toBe("action_required");

    await world.deleteComment(await world.approve(pull, "reviewer2"));
    expect(await world.card(pull)).toContain("its comment was deleted");
    expect(await world.conclusion(pull)).toBe("action_required");
  });

  test("not the author's, a pusher's, a reader's, a bot's, or one sent through another App", async () => {
    const pull = await world.open();
    await world.update(pull, { "helped.txt": "two\n" }, "reviewer2");
    for (const [who, why] of [
      ["author", "can't approve their own change"],
      ["reviewer2", "pushed to this change"],
      ["outsider", "needs write access"],
      ["other-app[bot]", "this account is a bot"],
      ["reviewer+other-app", "through another App"],
    ] as const) {
      await world.approve(pull, who);
      expect(await world.lastReply(pull)).toContain(why);
    }
    await world.review("reviewer2", pull, "APPROVE");
    await world.review("other-app[bot]", pull, "APPROVE");
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);

    await rebase(pull, "reviewer");
    await world.approve(pull);
    expect(await world.conclusion(pull), "a rebase alters nothing").toBe("success");
  });

  test("only while the approver has write access", async () => {
    const pull = await approved();
    await world.act("admin", "PUT collaborators/reviewer", { permission: "pull" });
    expect(await world.conclusion(pull)).toBe("action_required");
    await world.act("admin", "PUT collaborators/reviewer", { permission: "push" });
    expect(await world.conclusion(pull)).toBe("success");
  });

  test("a review approves; dismissing a request for changes does not revive it", async () => {
    const pull = await world.open();
    await world.review("reviewer", pull, "APPROVE");
    expect(await world.conclusion(pull)).toBe("success");
    const { id } = await world.review("reviewer", pull, "REQUEST_CHANGES");
    expect(await world.reasons(pull)).toEqual(["changes_requested", "approval_missing"]);
    await world.act("admin", `PUT pulls/${pull.number}/reviews/${id}/dismissals`, {
      message: "Done.",
    });
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);

    const comments = [{ path: "src/new.txt", line: 1, body: "Why?" }];
    await world.update(pull, { "src/new.txt": "two\n" });
    await world.review("reviewer", pull, "APPROVE", { comments });
    expect(await world.reasons(pull)).toEqual(["threads_unresolved"]);
  });
});

describe("owners", () => {
  test.each([
    ["a team in `approvers`", "data/rows.csv", "maintainer"],
    ["a team in CODEOWNERS", ".github/hooks/team", "maintainer"],
    ["a person in CODEOWNERS", ".github/hooks/person", "reviewer2"],
  ])("%s narrows who counts", async (_, path, owner) => {
    const pull = await world.open({ [path]: "one\n" });
    await world.approve(pull);
    expect(await world.reasons(pull)).toEqual(["owner_approval_missing"]);
    expect(await world.card(pull)).toContain("has no effect on line 5");
    await world.obey(pull, owner);
    expect(await world.conclusion(pull)).toBe("success");
  });

  test("no dead ends: an owning team whose only member is the author, or an owner without write access", async () => {
    await world.ok("admin", "POST /orgs/acme/teams", { name: "alone" });
    await world.ok("admin", "PUT /orgs/acme/teams/alone/memberships/author", {});
    const pull = await world.open({
      ".github/hooks/alone": "1\n",
      ".github/hooks/departed": "1\n",
    });
    expect(await world.firstLine(pull)).toContain("someone with write access");
    await world.obey(pull);
    expect(await world.merge(pull)).toBe(200);
  });

  test("no dead ends: the only owner has pushed to the change", async () => {
    const pull = await world.open({ ".github/hooks/person": "one\n" });
    await world.update(pull, { ".github/hooks/person": "two\n" }, "reviewer2");
    await world.obey(pull, "reviewer2");
    expect(await world.reasons(pull)).toEqual(["approval_missing"]);
    await world.obey(pull);
    expect(await world.conclusion(pull)).toBe("success");

    await world.update(pull, { ".github/hooks/person": "three\n" });
    await world.approve(pull);
    expect(await world.reasons(pull)).toContain("owner_approval_missing");
  });
});
