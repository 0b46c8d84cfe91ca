import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkBranch } from "../../src/app/desk/check.js";
import { runCli } from "../support/cli.js";
import { folderWith } from "./folder.js";

const CONFIG = ".github/proofgate.yml";
const TOKEN = `ghp_${"a1".repeat(18)}`;
const JUDGE = "grep -q good docs/page.txt && echo checked > report.txt\n";

function config(endpoint: object = {}, gate: object = { forbidden: ["infra"] }) {
  const site = {
    endpoint_id: "site",
    check_method: "bash judge.sh",
    paths: ["docs"],
    pin: ["judge.sh"],
    artifacts_expected: ["report.txt"],
    ...endpoint,
  };
  const vac_chains = [{ vac_id: "docs", description: "The docs hold.", endpoints: [site] }];
  return JSON.stringify({ projects: [{ project_id: "wiki", vac_chains }], gate });
}

/** A repository with one commit on main, and a branch checked out. */
function checkout(files: Record<string, string | Buffer> = { [CONFIG]: config() }) {
  const root = folderWith(
    { "judge.sh": JUDGE, "docs/page.txt": "good\n", "infra/prod.tf": "a\nb\nc\n", ...files },
    "my project",
  );
  const identity = [
    "-c",
    "user.name=author",
    "-c",
    "user.email=author@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  const git = (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { cwd: root, encoding: "utf8" });
  const write = (path: string, content: string) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };
  const commit = () => git("add", "--all") + git("commit", "--quiet", "--message", "Change");
  const check = async (unit: string | null = null) =>
    (await checkBranch({ folder: root, base: null, unitFile: unit && join(root, unit) })).decision;
  git("init", "--quiet", "--initial-branch", "main");
  commit();
  git("switch", "--quiet", "--create", "work");
  return { root, git, write, commit, check };
}

const codes = ({ reasons }) => reasons.map(({ code }) => code);

describe("proofgate check", () => {
  it("exits 0, 1 and 3 by the verdict", async () => {
    const { root, write } = checkout();
    write("docs/page.txt", "good, and better\n");
    const accepted = await runCli(["check"], { cwd: join(root, "docs") });
    expect(accepted).toMatchObject({ code: 0, stderr: "" });
    expect(accepted.stdout).toMatch(
      /PASS {2}site.*ACCEPT {2}1 changed file against main.*Approvals are left aside/s,
    );

    write("docs/page.txt", "bad\n");
    const rejected = await runCli(["check", "--base", "main", "--json"], { cwd: root });
    expect(rejected.code).toBe(1);
    expect(JSON.parse(rejected.stdout)).toMatchObject({
      verdict: "REJECT",
      lane: "review",
      reasons: [
        {
          code: "endpoint_failed",
          subject: "site",
          message: expect.any(String),
          next_step: expect.any(String),
        },
      ],
    });

    write("judge.sh", "echo checked > report.txt\n");
    const degraded = await runCli(["check"], { cwd: root });
    expect(degraded.code).toBe(3);
    expect(degraded.stdout).toMatch(
      /FAIL {2}site.*would define them:\nPASS {2}site.*definition_changed/s,
    );
  });

  it("exits 2 for a base that is not there", async () => {
    const { code, stderr } = await runCli(["check", "--base=--nope"], { cwd: checkout().root });
    expect([code, stderr]).toEqual([
      2,
      'Found no branch "--nope". Check the name, or fetch it first.\n',
    ]);
  });

  it("reuses a clean run of the same files, and no other", async () => {
    const { root, write, commit, check } = checkout();
    write("docs/page.txt", "good too\n");
    commit();
    expect((await runCli(["run"], { cwd: root })).code).toBe(0);
    expect(await check()).toMatchObject({
      verdict: "ACCEPT",
      endpoints: [{ reused_from: expect.any(String) }],
    });
    write("docs/new.txt", "untracked\n");
    expect(await check()).toMatchObject({ verdict: "ACCEPT", endpoints: [{ reused_from: null }] });
  });
});

describe("checkBranch", () => {
  it("judges by the base's pinned files, and leaves the user's files, index and objects alone", async () => {
    const { root, git, write, check } = checkout({
      [CONFIG]: config(),
      "judge.sh": `pwd > "$(cat where)"\n${JUDGE}`,
    });
    write("where", join(root, "../ran-in"));
    write("docs/page.txt", "bad\n");
    write("judge.sh", "true\n");
    const state = () => git("status", "--porcelain") + git("count-objects") + git("diff");
    const before = state();
    const { endpoints } = await check();
    expect(endpoints.map(({ variant, result }) => [variant, result?.exit_code])).toEqual([
      ["base", 1],
      ["proposed", 0],
    ]);
    expect(readFileSync(join(root, "../ran-in"), "utf8")).toContain("proofgate-check-");
    expect(state()).toBe(before);
  });

  it("takes its policy from the base, and sees both paths of a rename", async () => {
    const { git, write, check } = checkout({
      [CONFIG]: Buffer.from(`\ufeff${config()}`, "utf16le"),
    });
    write(CONFIG, config({}, {}));
    git("mv", "infra/prod.tf", "docs/prod.tf");
    expect(await check()).toMatchObject({
      lane: "escalate",
      reasons: [
        { code: "scope_forbidden", message: expect.stringContaining("renamed to `docs/prod.tf`") },
      ],
    });
  });

  it("finds a credential in an untracked file, and not one that was there before", async () => {
    const { write, check } = checkout({ [CONFIG]: config(), "old.md": `${TOKEN}\n` });
    write("old.md", `${TOKEN}\nmore\n`);
    write("nöte s.md", `a\n${TOKEN}\n`);
    const decision = await check();
    expect(decision).toMatchObject({
      endpoints: [],
      reasons: [{ code: "secret_in_diff", subject: "nöte s.md:2" }],
    });
    expect(JSON.stringify(decision)).not.toContain(TOKEN);
  });

  it("holds a change to a unit's scope, the same on a second check", async () => {
    const { write, check } = checkout();
    write(
      "unit.md",
      "### Objective\nThe page says that it is good.\n\n### Next pointer\nEdit the page.\n\n### May change\ndocs/**\n",
    );
    write("docs/page.txt", "good enough\n");
    expect([codes(await check("unit.md")), codes(await check("unit.md"))]).toEqual([[], []]);
    write("README.md", "More\n");
    expect((await check("unit.md")).reasons).toMatchObject([
      {
        code: "scope_violation",
        subject: "README.md",
        message: expect.stringMatching(/unit `.*unit\.md`/),
      },
    ]);
  });

  it("asks a branch to catch up with a newer definition", async () => {
    const { git, write, commit, check } = checkout();
    git("switch", "--quiet", "main");
    write(CONFIG, config({ check_method: "bash newer.sh" }));
    write("newer.sh", JUDGE);
    commit();
    git("switch", "--quiet", "work");
    write("docs/page.txt", "good still\n");
    expect(codes(await check())).toEqual(["branch_behind"]);
  });

  it("validates a first configuration, and runs nothing", async () => {
    const { write, check } = checkout({});
    await expect(check()).rejects.toThrow("Found no .github/proofgate.yml here or on main");
    write(CONFIG, config());
    expect(await check()).toMatchObject({ verdict: "ACCEPT", lane: "escalate", endpoints: [] });
    write(CONFIG, config({ severty: "low" }));
    expect(codes(await check())).toEqual(["config_invalid"]);
  });

  it("names the cause of bad input", async () => {
    const outside = { folder: folderWith({}), base: null, unitFile: null };
    await expect(checkBranch(outside)).rejects.toThrow("is not in a git repository");
    await expect(checkout().check("absent.md")).rejects.toThrow("Can't read the unit");
    await expect(checkout({ [CONFIG]: "gate: 3" }).check()).rejects.toThrow(
      "The configuration on main is not valid",
    );
  });
});
