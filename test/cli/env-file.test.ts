import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { gitHubAddress } from "../../src/cli/doctor/github.js";
import { runLive } from "../../src/cli/doctor/live.js";
import { gitWouldAdd } from "../../src/runner/git.js";

let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "proofgate-"));
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

it("a person's token goes to no host that only a folder's .env names", async () => {
  writeFileSync(join(folder, ".env"), "GHE_HOST=127.0.0.1:9\n");
  vi.spyOn(process, "cwd").mockReturnValue(folder);
  vi.stubEnv("GHE_HOST", "").stubEnv("GITHUB_TOKEN", "").stubEnv("GH_TOKEN", "");

  expect(gitHubAddress().webUrl).not.toContain("127.0.0.1");
  await expect(runLive("acme/scratch", { yes: true })).rejects.toThrow("Export GHE_HOST");
});

it("the first start can tell whether git would pick up the App's key", async () => {
  const envFile = join(folder, ".env");
  expect(await gitWouldAdd(envFile)).toBe(false);

  execFileSync("git", ["init", "--quiet", folder]);
  execFileSync("git", ["-C", folder, "config", "core.excludesFile", "none"]);
  expect(await gitWouldAdd(envFile)).toBe(true);

  writeFileSync(join(folder, ".gitignore"), ".env\n");
  expect(await gitWouldAdd(envFile)).toBe(false);
});
