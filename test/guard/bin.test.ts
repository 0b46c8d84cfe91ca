import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { runCli } from "../support/cli.js";
import { unitFacts } from "../support/unit-facts.js";
import { CONFIG, scratch } from "./scratch.js";

const BIN = fileURLToPath(new URL("../../dist/proofgate-guard.cjs", import.meta.url));

const event = (command) => JSON.stringify({ tool_name: "Bash", tool_input: { command } });

function hook({ root, home }, input, args = [BIN]) {
  return spawnSync(process.execPath, args, {
    cwd: root,
    env: { HOME: home },
    input,
    encoding: "utf8",
  });
}

function cli({ root, home }, ...args) {
  return runCli(["guard", ...args], { cwd: root, env: { HOME: home } });
}

describe("the bin", () => {
  it("is one file, which needs no repository and mends its own code cache", () => {
    const world = scratch({ [CONFIG]: "guard:\n  unmatched: never" });
    rmSync(`${world.root}/.git`, { recursive: true });
    const copy = `${world.home}/guard.cjs`;
    copyFileSync(BIN, copy);
    expect(hook(world, event("ls"), [copy]).stdout).toMatch(/"ask".*line 2/);
    const utf16 = Buffer.from(`\uFEFF${event("npm publish")}`, "utf16le");
    expect(hook(world, utf16, [copy]).stdout).toContain('"deny"');
    const cache = readdirSync(world.home).find((name) => name.endsWith(".cache"));
    truncateSync(`${world.home}/${cache}`, 400_000);
    expect(hook(world, event("npm publish"), [copy]).stdout).toContain('"deny"');
  });

  it("asks about a call that is too long", () => {
    const { stdout } = hook(scratch(), event("a".repeat(11 * 1024 * 1024)));
    expect(stdout).toMatch(/"ask".*limit of 10 MB/);
  });

  it("exits 2 with the reason when it can't work", () => {
    const world = scratch({ ".proofgate/guard/lock.json/file": "" });
    expect(hook(world, event("ls"))).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("EISDIR"),
    });
    expect(hook(world, "", [BIN, "--host", "other"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("codex"),
    });
    world.write("older-node.cjs", "delete process.getBuiltinModule;");
    expect(hook(world, event("ls"), ["--require", "./older-node.cjs", BIN])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("needs Node 20.20 or later"),
    });
  });

  it("gives up on input that never ends", async () => {
    const { root, home } = scratch();
    const child = spawn(process.execPath, [BIN], { cwd: root, env: { HOME: home } });
    child.stdin.write("{");
    expect(await text(child.stdout)).toMatch(/"ask".*did not end/);
  });
});

describe("proofgate guard", () => {
  it("installs a command that answers, and keeps its state out of git", async () => {
    const world = scratch();
    const { root, home } = world;
    rmSync(`${root}/.git`, { recursive: true });
    execFileSync("git", ["init", "--quiet"], { cwd: root });
    const path = `${home}/.claude/settings.json`;
    expect((await cli(world, "install", "--global", "--dry-run")).stdout).toContain("PreToolUse");
    expect(existsSync(path)).toBe(false);
    await cli(world, "install", "--global");

    const { command } = JSON.parse(readFileSync(path, "utf8")).hooks.PreToolUse[0].hooks[0];
    const env = { HOME: home, PATH: process.env.PATH };
    const { stdout } = spawnSync(command, {
      shell: true,
      cwd: root,
      env,
      input: event("npm publish"),
    });
    expect(String(stdout)).toContain('"deny"');
    expect(String(execFileSync("git", ["status", "--porcelain"], { cwd: root }))).toBe("");
    await cli(world, "uninstall", "--global");
    expect(existsSync(path)).toBe(false);
  });

  it("locks paths, a unit's file and a server's unit", async () => {
    const world = scratch({ "lib/a": "", "unit.md": "### May change\n\ndocs/**\n" });
    const writable = () =>
      ["lib/a", "docs/a", "api/a"].filter((path) => world.bash(`touch ${path}`).verdict !== "deny");
    await cli({ ...world, root: `${world.root}/lib` }, "lock", ".");
    expect(writable()).toEqual(["lib/a"]);
    await cli(world, "lock", "--unit-file", "unit.md");
    expect(writable()).toEqual(["docs/a"]);
    world.write("unit.md", "### May change\n\nwhatever it needs\n");
    expect((await cli(world, "lock", "--unit-file", "unit.md")).code).toBe(2);

    const unit = {
      ...unitFacts().unit,
      gaps: [],
      scope: { must: ["api"], may: [], forbidden: [] },
    };
    const server = createServer((request, response) => {
      const status = request.url === "/api/v1/repos/acme/wiki/units/7" ? 200 : 404;
      response
        .writeHead(status, { "content-type": "application/json" })
        .end(JSON.stringify({ unit }));
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    await cli(world, "lock", "--unit", "7", "--url", url, "--token", "t", "--repo", "acme/wiki");
    expect(writable()).toEqual(["api/a"]);
    await cli(world, "unlock");
    expect(writable()).toHaveLength(3);
  });

  it("explains a command, and reports on the log", async () => {
    const world = scratch();
    const twice = ["cargo test --all", "git push origin work", "python a.py"];
    for (const command of [...twice, ...twice, "git push --force"]) {
      world.bash(command);
    }
    const json = async (...args) => JSON.parse((await cli(world, ...args, "--json")).stdout);
    expect((await json("explain", "ls && npm publish")).parts).toMatchObject([
      { text: "ls", verdict: "abstain" },
      { text: "npm publish", verdict: "deny", rule: "publishing" },
    ]);
    expect((await json("log")).entries).toHaveLength(7);
    expect(await json("stats")).toMatchObject({
      calls: 7,
      verdicts: { deny: 1, abstain: 6 },
      rules: { "destructive-git": 1 },
    });
    expect((await json("suggest")).suggestions).toMatchObject([
      { rule: "Bash(cargo test:*)", count: 2 },
    ]);
  });
});
