import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { runCli } from "../support/cli.js";

const cwd = mkdtempSync(join(tmpdir(), "frontier-"));
const env = { PROOFGATE_URL: undefined };
const cli = (...args: string[]) => runCli(args, { cwd, env });
afterAll(() => rmSync(cwd, { recursive: true }));

function configure(checks: Record<string, string>) {
  const endpoints = Object.entries(checks).map(([endpoint_id, check_method]) => ({
    endpoint_id,
    check_method,
  }));
  const projects = [{ project_id: "app", vac_chains: [{ vac_id: "main", endpoints }] }];
  mkdirSync(join(cwd, ".github"), { recursive: true });
  writeFileSync(join(cwd, ".github/proofgate.yml"), JSON.stringify({ projects }));
}

test("the frontier and the next move follow local runs of the checks as they are now", async () => {
  configure({ good: "true", bad: "false", edited: "true" });
  const identity = ["-c", "user.name=author", "-c", "user.email=author@example.com"];
  execFileSync("git", ["init", "--quiet"], { cwd });
  execFileSync("git", [...identity, "commit", "--quiet", "--allow-empty", "-m", "Start"], { cwd });
  await cli("run");
  configure({ good: "true", bad: "false", edited: "echo new" });

  const frontier = await cli("frontier", "--json");
  expect(frontier.code).toBe(1);
  expect(JSON.parse(frontier.stdout).projects).toMatchObject([
    { derived_status: "FAIL", endpoint_statuses: { good: "PASS", bad: "FAIL", edited: "WARN" } },
  ]);

  const next = await cli("next", "--mode", "pipeline", "--minutes", "5", "--json");
  expect(JSON.parse(next.stdout).moves).toMatchObject([
    { op_id: "RunSmoke", mode: "PIPELINE", command: "proofgate run bad" },
  ]);
});

test("an endpoint that is never run misses its prerequisite in a checkout too", async () => {
  const endpoints = [{ endpoint_id: "ci", check_method: { github_check: "CI" } }];
  const vac_chains = [{ vac_id: "main", endpoints, prerequisites: ["data/in.csv", ".github/"] }];
  const projects = [{ project_id: "app", vac_chains }];
  writeFileSync(join(cwd, ".github/proofgate.yml"), JSON.stringify({ projects }));

  const { stdout } = await cli("frontier", "--json");

  expect(new Set(stdout.match(/The prerequisite \S+/g))).toEqual(
    new Set(["The prerequisite data/in.csv"]),
  );
});

test("a mode that does not exist is refused, with those that do", async () => {
  const { code, stderr } = await cli("next", "--mode", "pipe");
  expect([code, stderr]).toEqual([2, expect.stringContaining("PIPELINE, TOOLSMITH")]);
});
