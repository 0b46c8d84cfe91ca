import pg from "pg";
import { describe, expect, test } from "vitest";
import type { Tree } from "../../support/contract-descriptions.js";
import { startGateWorld, unitBody } from "../../support/story.js";
import { CONFIG, configWith } from "../../support/world.js";

const world = await startGateWorld(
  [],
  {
    gate: { forbidden: ["infra/**", "locked/**", "**/*.key.yml"] },
    secrets: { allow: ["fixtures/**"] },
  },
  { "infra/prod.tf": "resource\n".repeat(20), "docs/stage.tf": "module\n".repeat(20) },
);

async function approved(...args: Parameters<typeof world.open>) {
  const pull = await world.open(...args);
  await world.approve(pull);
  return pull;
}

/** Every row of every table, as text. */
async function dumpDatabase() {
  const client = new pg.Client(world.databaseUrl);
  await client.connect();
  const { rows } = await client.query(`select format('%I.%I', schemaname, tablename) as name
    from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`);
  const dump: string[] = [];
  for (const { name } of rows) {
    const table = await client.query(`select t::text as row from ${name} t`);
    dump.push(...table.rows.map(({ row }) => `${name} ${row}`));
  }
  await client.end();
  return dump;
}

describe("paths", () => {
  test("a rename does not escape a path rule, either way (mergeable passes this)", async () => {
    const pull = await approved({
      "infra/prod.tf": null,
      "docs/prod.tf": "resource\n".repeat(20),
      "docs/stage.tf": null,
      "infra/stage.tf": "module\n".repeat(20),
    });
    const card = await world.card(pull);
    expect(card).toContain("`infra/prod.tf` (renamed to `docs/prod.tf`)");
    expect(card).toContain("`infra/stage.tf` (renamed from `docs/stage.tf`)");
    expect(await world.merge(pull)).toBe(405);
  });

  test("globs do not skip dot folders, in a lock or in a unit's scope", async () => {
    const body = unitBody({ "May change": "src/**" });
    const unit = await world.openIssue({ labels: ["unit:case"], body });
    const paths = ["locked/.deploy/a", ".hidden/ci.key.yml", "src/.deploy/b", "stray.txt"];
    const pull = await approved(Object.fromEntries(paths.map((path) => [path, path])), {
      body: `Unit: #${unit.number}`,
    });
    expect(await world.reasons(pull)).toEqual([
      "scope_forbidden",
      "scope_forbidden",
      "scope_violation",
    ]);
  });

  test("more files than the API will list: the 3,001st is locked, and the body is not too long", async () => {
    const names = Array.from({ length: 3_000 }, (_, index) => `a/<b>@admin [x](y) ${index}`);
    const files = Object.fromEntries([...names, "locked/last"].map((name) => [name, ""]));
    const unit = await world.openIssue({
      labels: ["unit:case"],
      body: unitBody({ "May change": "src/**" }),
    });
    const pull = await world.open(files, { body: `Unit: #${unit.number}` });
    const card = await world.card(pull);
    expect(await world.firstLine(pull)).toContain("Undo the change to `locked/last`");
    expect(await world.conclusion(pull)).toBe("failure");
    expect(Buffer.byteLength(card)).toBeLessThan(65_000);
    expect(card.replaceAll(/`[^`]*`/g, "")).not.toMatch(/@admin|\[x\]\(y\)/);
  });
});

describe("secrets", () => {
  test("one in a patch, a file with no patch, or the configuration is named, and stored nowhere", async () => {
    const secret = `ghp_${"aB3dE5gH7jK9".repeat(3)}`;
    const config = configWith([{ endpoint_id: "call", check_method: `echo ${secret}` }]);
    const pull = await world.open(
      {
        "app.js": `// Settings\nconst token = "${secret}";\n`,
        "blob.bin": Buffer.from(`\0\nkey=${secret}\n`),
        "fixtures/fake.txt": secret,
        [CONFIG]: config,
      },
      { title: `Use ${secret}`, body: `## Rollback plan\nRevoke ${secret}` },
    );
    await world.comment("reviewer", pull, `/reject It leaks ${secret}\n/run ${secret}`);
    const card = await world.card(pull);
    expect(card).toContain("Line 2 of `app.js` holds a credential");
    expect(card).toContain("Line 2 of `blob.bin` holds a credential");
    expect(card).not.toContain("of `fixtures/fake.txt`");
    expect(card).toContain("The added lines outside `secrets.allow` hold 3 credentials");
    expect(await world.conclusion(pull)).toBe("failure");

    const dump = await dumpDatabase();
    expect(dump.join()).toContain("blob.bin");
    const shown = JSON.stringify([
      await world.appComments(pull),
      await world.checkAt(pull.head.sha),
    ]);
    for (const form of [secret, Buffer.from(config).toString("base64")]) {
      expect(dump.filter((row) => row.includes(form))).toEqual([]);
      expect(shown.includes(form), "on GitHub").toBe(false);
    }
  });
});

describe("policy", () => {
  test("a pull request that loosens its own policy is judged by the old one (mergeable passes this)", async () => {
    const loose = configWith([], { gate: { lanes: { escalate: { approvals: 0 } }, lane: "self" } });
    const pull = await world.open({ [CONFIG]: loose, "infra/new.tf": "one\n" });
    expect(await world.reasons(pull)).toEqual(["scope_forbidden", "approval_missing"]);
    expect(await world.card(pull)).toContain("the `escalate` lane");
    await world.update(pull, { [CONFIG]: "version: 1\ngate: { lan: self }\n" });
    expect(await world.reasons(pull)).toContain("config_invalid");
  });

  test("a change of policy judges open pull requests again; a broken one leaves the last in force", async () => {
    const pull = await approved();
    await world.configure({ gate: { forbidden: ["src/**"] } });
    expect(await world.conclusion(pull)).toBe("failure");
    await world.push("main", { [CONFIG]: "gate: [" });
    expect(await world.card(pull)).toContain("the last valid one stays in force");
    expect(await world.reasons(pull)).toEqual(["scope_forbidden"]);
  });

  test("shadow mode only reports, under another name, and never merges", async () => {
    const pull = await approved();
    await world.configure({ gate: { shadow: true, auto_merge: "squash" } });
    expect(await world.conclusion(pull, "proofgate (shadow)")).toBe("success");
    expect(await world.conclusion(pull)).toBe("action_required");
    expect(await world.card(pull)).toContain("shadow mode");
    expect((await world.stateOf(pull)).merged).toBe(false);
  });

  test("auto-merge waits for the approval and for every other check", async () => {
    await world.configure({ gate: { auto_merge: "squash" } });
    const pull = await world.open();
    const run = await world.act("other-app[bot]", "POST check-runs", {
      name: "lint",
      head_sha: pull.head.sha,
    });
    await world.approve(pull);
    expect(await world.firstLine(pull)).toContain("merges it once these checks pass: `lint`");
    expect((await world.stateOf(pull)).merged).toBe(false);
    await world.act("other-app[bot]", `PATCH check-runs/${run.id}`, { conclusion: "success" });
    expect((await world.stateOf(pull)).merged_by.login).toBe("proofgate[bot]");
  });

  test("an adopted check proves an endpoint only by its own App's success", async () => {
    const check_method = { github_check: "ci", app: "other-app" };
    await world.configure({}, [{ endpoint_id: "ci", check_method }]);
    const pull = await approved();
    for (const [who, conclusion, reasons] of [
      ["dependabot[bot]", "success", ["evidence_missing"]],
      ["other-app[bot]", "skipped", ["evidence_missing"]],
      ["other-app[bot]", undefined, ["evidence_pending"]],
      ["other-app[bot]", "failure", ["endpoint_failed"]],
      ["other-app[bot]", "success", []],
    ] as const) {
      await world.act(who, "POST check-runs", { name: "ci", head_sha: pull.head.sha, conclusion });
      expect(await world.reasons(pull)).toEqual(reasons);
    }
    expect(await world.conclusion(pull)).toBe("success");
    expect(await world.runs()).toEqual([]);
  });
});

describe("several pull requests", () => {
  test("two on one head share the worse verdict, and the one that passes says so", async () => {
    const pull = await approved();
    await world.pushHead("twin");
    const twin = await world.act("author", "POST pulls", {
      title: "T",
      head: "twin",
      base: "main",
    });
    expect(await world.merge(twin)).toBe(405);
    expect(await world.firstLine(pull)).toContain(`Close #${twin.number}`);
    await world.edit(twin, { state: "closed" });
    expect(await world.firstLine(pull)).toContain("Merge the pull request");
    expect(await world.merge(pull)).toBe(200);
  });

  test("a stacked one passes only while those below it do, and are open", async () => {
    const lower = await world.open();
    const upper = await world.open(undefined, { base: lower.head.ref });
    await world.act("author", "POST stacks", { pull_requests: [lower.number, upper.number] });
    await world.approve(upper);
    expect(await world.reasons(upper)).toEqual(["dependency_open"]);
    expect(await world.conclusion(upper)).toBe("action_required");
    await world.approve(lower);
    expect(await world.conclusion(upper)).toBe("success");
    await world.edit(lower, { state: "closed" });
    expect(await world.conclusion(upper)).toBe("action_required");
  });

  const enqueue = ({ number }: Tree) =>
    world.ok("author", `PUT pulls/${number}/merge-async`, { merge_action: "merge_queue" });

  test("the required check appears in the merge queue, and passes", async () => {
    const pulls = [await approved(), await approved()];
    await Promise.all(pulls.map(enqueue));
    await world.settle();
    for (const pull of pulls) {
      expect((await world.stateOf(pull)).merged).toBe(true);
    }
    const { sha } = await world.ok("author", "GET commits/main");
    expect((await world.checkAt(sha)).conclusion).toBe("success");
  });

  test("the required check fails in the merge queue when an approval was withdrawn after queueing", async () => {
    const pull = await world.open();
    const approval = await world.approve(pull);
    await world.unheard(async () => {
      await enqueue(pull);
      await world.deleteComment(approval);
    });
    const refs = await world.git("ls-remote", "origin", "refs/heads/gh-readonly-queue/*");
    const [group = ""] = refs.split("\t");
    await world.advance(60);
    expect(await world.checkAt(group)).toMatchObject({
      status: "completed",
      conclusion: "action_required",
    });
    expect((await world.stateOf(pull)).merged).toBe(false);
  });
});
