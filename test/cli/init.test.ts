import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { runCli } from "../support/cli.js";

test("init writes what is missing, renews the Action, and keeps the user's edits", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "init-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const read = (path: string) => readFileSync(join(cwd, path), "utf8");
  execFileSync("git", ["init", "--quiet"], { cwd });
  writeFileSync(join(cwd, "Makefile"), "test:\n\techo fine\n");

  expect(await runCli(["init"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--yes"),
  });
  expect(existsSync(join(cwd, ".github"))).toBe(false);
  expect((await runCli(["init", "--yes"], { cwd })).code).toBe(0);
  expect(read(".github/proofgate.yml")).toContain("make test");

  writeFileSync(join(cwd, ".github/workflows/proofgate.yml"), "# mine\n");
  writeFileSync(join(cwd, ".github/actions/proofgate/action.yml"), "# old\n");
  await runCli(["init", "--yes"], { cwd });
  expect(read(".github/workflows/proofgate.yml")).toBe("# mine\n");
  expect(read(".github/actions/proofgate/action.yml")).toContain("node24");
});
