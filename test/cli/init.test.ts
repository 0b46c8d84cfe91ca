import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { actionCalledBy, actionNamed } from "../../src/app/scaffold/action.js";
import { forEnterpriseServer } from "../../src/app/scaffold/enterprise-server.js";
import { missingScaffolding, planScaffolding } from "../../src/app/scaffold/files.js";
import { LOCK_PATH, lockText } from "../../src/app/scaffold/lock.js";
import { AGENT_WORKFLOW_PATH, CONFIG_PATHS, WORKFLOW_PATH } from "../../src/model/config/paths.js";
import { runCli } from "../support/cli.js";
import { folderWith } from "./folder.js";

const NEWEST = readFileSync("templates/workflow.yml", "utf8");
const OLDER = NEWEST.replace("cancel-in-progress: true", "cancel-in-progress: false");
const PUBLISHED = "example/proofgate/action@v1";

const onOwnRunner = (workflow: string) => workflow.replace("ubuntu-latest", "self-hosted");
const withCrlf = (text: string) => text.replaceAll("\n", "\r\n");

test("init asks first, writes what git will commit, and has nothing to do the second time", async () => {
  const cwd = folderWith({ Makefile: "test:\n\techo fine\n", ".gitignore": "dist\n*.cjs\n" });
  const git = (...args: string[]) => execFileSync("git", args, { cwd, encoding: "utf8" });
  git("init", "--quiet");

  expect(await runCli(["init"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--yes"),
  });
  expect(existsSync(join(cwd, ".github"))).toBe(false);
  expect((await runCli(["init", "--yes"], { cwd })).stdout).toContain("test: make test");

  const [, schema = ""] =
    /\$schema=(\S+)/.exec(readFileSync(join(cwd, CONFIG_PATHS[0]), "utf8")) ?? [];
  expect(JSON.parse(readFileSync(join(cwd, ".github", schema), "utf8"))).toHaveProperty(
    "properties.projects",
  );
  expect(git("ls-files", "--others", "--ignored", "--exclude-standard")).toBe("");
  expect(await planScaffolding(cwd)).toEqual([]);

  writeFileSync(join(cwd, ".github/actions/proofgate/action.yml"), "# old\n");
  expect(await planScaffolding(cwd)).toMatchObject([
    { path: ".github/actions/proofgate/action.yml", kind: "upgrade" },
  ]);
});

describe("upgrading a workflow", () => {
  async function changesTo(present: string, original: string | null, action?: string) {
    const lock = original === null ? {} : { [LOCK_PATH]: lockText({ [WORKFLOW_PATH]: original }) };
    const changes = await planScaffolding(
      folderWith({ [WORKFLOW_PATH]: present, ...lock }),
      action,
    );
    return changes.filter(({ path }) => path.startsWith(WORKFLOW_PATH));
  }

  test.each([
    ["replaces one that was not edited", OLDER, NEWEST, "upgrade"],
    ["keeps the user's edits", onOwnRunner(OLDER), onOwnRunner(NEWEST), "merge"],
    ["keeps CRLF", withCrlf(onOwnRunner(OLDER)), withCrlf(onOwnRunner(NEWEST)), "merge"],
  ])("%s", async (_, present, content, kind) => {
    expect(await changesTo(present, OLDER)).toEqual([{ path: WORKFLOW_PATH, content, kind }]);
  });

  test.each([NEWEST, null])("turns it to Enterprise Server, and keeps it so", async (original) => {
    const edited = (workflow: string) => workflow.replace("name: Proofgate\n", "name: Ours\n");
    const lock = original === null ? {} : { [LOCK_PATH]: lockText({ [WORKFLOW_PATH]: original }) };
    const root = folderWith({ [WORKFLOW_PATH]: edited(NEWEST), ...lock });
    const content = edited(forEnterpriseServer(NEWEST));

    expect(await planScaffolding(root, undefined, true)).toContainEqual({
      path: WORKFLOW_PATH,
      content,
      kind: "merge",
    });
    expect(await changesTo(content, original && forEnterpriseServer(original))).toEqual([]);
  });

  test("leaves one whose edits clash, and puts the newest beside it", async () => {
    const present = OLDER.replace("cancel-in-progress: false", "cancel-in-progress: null");

    expect(await changesTo(present, OLDER)).toEqual([
      { path: `${WORKFLOW_PATH}.new`, content: NEWEST, kind: "conflict" },
    ]);
  });

  test("leaves an edited one that no lock knows", async () => {
    expect(await changesTo(onOwnRunner(OLDER), null)).toEqual([]);
  });

  test("turns it to a published Action, which later runs keep without a copy", async () => {
    const [change] = await changesTo(onOwnRunner(NEWEST), NEWEST, PUBLISHED);
    const workflow = String(change?.content);
    const later = await missingScaffolding(
      folderWith({ [WORKFLOW_PATH]: workflow, [CONFIG_PATHS[0]]: "agents: {}\n" }),
    );

    expect(workflow).toContain("self-hosted");
    expect(workflow).not.toContain(".github/actions");
    expect(actionCalledBy(String(later[AGENT_WORKFLOW_PATH]))).toBe(PUBLISHED);
    expect(Object.keys(later).filter((path) => path.includes("/actions/"))).toEqual([]);
  });

  test("names a damaged lock", async () => {
    await expect(planScaffolding(folderWith({ [LOCK_PATH]: "<<<<<<<" }))).rejects.toThrow(
      "Restore it from git",
    );
  });
});

test.each(["proofgate", "example/proofgate", "a/b@v1\nrun: x", "../x@v1"])(
  "--action refuses %j",
  (written) => {
    expect(() => actionNamed(written)).toThrow("OWNER/REPO");
  },
);
