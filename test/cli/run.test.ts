import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { sha256 } from "../../src/model/digest.js";
import { git, repositoryWith, stillRunning, writeFiles } from "../runner/support.js";
import { runCli, startCli } from "../support/cli.js";

function projectWith(...endpoints: object[]) {
  const projects = [{ project_id: "site", vac_chains: [{ vac_id: "chain", endpoints }] }];
  return repositoryWith({
    ".github/proofgate.yml": JSON.stringify({ version: 1, projects }),
    ".gitignore": "out.csv\n",
    "docs/judge.txt": "committed",
  });
}

describe("proofgate run", () => {
  const cwd = projectWith(
    {
      endpoint_id: "export",
      check_method: "echo noise; printf 'id\\n1\\n' > out.csv",
      artifacts_expected: [{ path: "out.csv", min_rows: 1 }],
    },
    { endpoint_id: "links", check_method: "echo 'broken link: a.md' >&2; exit 1" },
    { endpoint_id: "sign-off", check_method: { manual: "Read the site." } },
  );

  it("prints one JSON document from a subfolder, and leaves git's status clean", async () => {
    const { code, stdout } = await runCli(["run", "export", "--json"], { cwd: join(cwd, "docs") });

    const document = JSON.parse(stdout);
    const artifacts = [{ path: "out.csv", bytes: 5, sha256: sha256("id\n1\n"), rows: 1 }];
    expect(code).toBe(0);
    expect(document).toMatchObject({
      status: "PASS",
      manifest_path: join(cwd, ".proofgate/runs", document.run_id, "manifest.json"),
      endpoints: [{ endpoint_id: "export", status: "PASS", reason_codes: [], artifacts }],
    });
    expect(readFileSync(document.endpoints[0].log_path, "utf8")).toBe("noise\n");
    expect(git(cwd, "status", "--porcelain")).toBe("");
  });

  it("shows why a check failed, and what it did not run", async () => {
    const { code, stdout } = await runCli(["run"], { cwd });

    expect(code).toBe(1);
    expect(stdout).toMatch(/FAIL {2}links.*exit code 1.*│ broken link: a\.md/s);
    expect(stdout).toMatch(/WARN {2}sign-off {2}not run\n.*\/evidence/);
    expect(stdout).toContain("3 endpoints: 1 FAIL, 1 WARN, 1 PASS");
    expect(stdout).not.toContain("\x1b");
  });

  it.each([
    [["sign-off"], 0, ""],
    [["sign-off", "--strict"], 1, ""],
    [["link"], 2, "No endpoint is named link. Did you mean links?\n"],
    [["nosuch"], 2, "No endpoint is named nosuch. Name one of: export, links, sign-off.\n"],
  ])("%j exits %i", async (args, code, stderr) => {
    expect(await runCli(["run", ...args], { cwd })).toMatchObject({ code, stderr });
  });

  it("leaves the user's pinned files alone, and marks the tree dirty", async () => {
    const check = {
      endpoint_id: "a",
      check_method: "grep edited docs/judge.txt",
      pin: ["docs/**"],
    };
    const root = projectWith(check);
    writeFiles(root, { "docs/judge.txt": "edited" });

    const { stdout } = await runCli(["run", "--json"], { cwd: root });

    expect(JSON.parse(stdout)).toMatchObject({ status: "PASS", dirty: true });
  });

  it.runIf(process.platform === "linux")("ends the check's processes on Ctrl-C", async () => {
    const check_method = "setsid sleep 300 & echo $$ $! > pids; touch ready; wait";
    const root = projectWith({ endpoint_id: "slow", check_method });
    const { child, finished } = startCli(["run"], { cwd: root });

    await vi.waitUntil(() => existsSync(join(root, "ready")), { timeout: 60_000 });
    child.kill("SIGINT");

    expect(await finished).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("interrupted"),
    });
    expect(stillRunning(join(root, "pids"))).toEqual([]);
  });
});
