import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, onTestFinished, TestRunner } from "vitest";
import { endpointSchema } from "../../src/model/config/endpoint.js";
import { logPath } from "../../src/model/manifest.js";
import type { Plan } from "../../src/model/plan.js";
import { type RunOptions, runPlan } from "../../src/runner/run.js";

export type Files = Record<string, string | Buffer>;

/** Built from parts, so that no scanner takes this file for a leak. */
export const GITHUB_TOKEN = `gh${"p"}_${"a1B2".repeat(9)}`;
export const KEY_LINE = "MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQC7VJTUt9Us8cKj";
export const PRIVATE_KEY = [
  `-----BEGIN RSA ${"PRIVATE"} KEY-----`,
  ...Array(20).fill(KEY_LINE),
  "c2hvcnQ=",
  `-----END RSA ${"PRIVATE"} KEY-----`,
].join("\n");

export function writeFiles(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** It lasts until the present test ends or, outside a test, until its file does. */
export function folderWith(files: Files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "proofgate-test-")));
  const whenDone = TestRunner.getCurrentTest() ? onTestFinished : afterAll;
  whenDone(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export function git(root: string, ...args: string[]) {
  const settings = ["user.name=author", "user.email=author@example.com", "commit.gpgsign=false"];
  const options = settings.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...options, ...args], { cwd: root, stdio: "pipe" })
    .toString()
    .trim();
}

export function commit(root: string) {
  git(root, "add", "-A");
  git(root, "commit", "-q", "--allow-empty", "-m", "Change");
  return git(root, "rev-parse", "HEAD");
}

export function repositoryWith(files: Files = {}) {
  const root = folderWith(files);
  git(root, "init", "-q");
  commit(root);
  return root;
}

export function endpointOf(fields: object = {}) {
  return endpointSchema.parse({ endpoint_id: "check", check_method: "true", ...fields });
}

export function planOf(
  endpoints: object[],
  { setup = null, prerequisites = [], ...fields }: PlanFields = {},
): Plan {
  return {
    version: 1,
    run_id: "run-1",
    operator: "RunSmoke",
    project_id: null,
    mode: null,
    commit: "c".repeat(40),
    pin_commit: null,
    keyed: false,
    secrets: { allow: [], patterns: [] },
    endpoints: endpoints.map((endpoint, index) => ({
      project_id: "site",
      setup,
      prerequisites,
      endpoint: endpointOf({ endpoint_id: `check-${index}`, ...endpoint }),
    })),
    ...fields,
  };
}
type PlanFields = Partial<Plan> & { setup?: string | null; prerequisites?: string[] };

export async function runIn(work: string, plan: Plan, options: Partial<RunOptions> = {}) {
  const output = folderWith();
  const outcome = await runPlan(plan, {
    work,
    trusted: work,
    output,
    repository: "example/site",
    attempt: 1,
    env: process.env,
    signal: new AbortController().signal,
    ...options,
  });
  const results = outcome.endpoints.map(({ result }) => result);
  return {
    ...outcome,
    results,
    codes: results.map(({ reasons }) => reasons.map(({ code }) => code)),
    logs: results.map(({ endpoint_id }) =>
      readFileSync(join(output, logPath(endpoint_id)), "utf8"),
    ),
  };
}

/** The process ids in a file, of those that still run. One that awaits collection has ended. */
export function stillRunning(pidFile: string) {
  const pids = readFileSync(pidFile, "utf8").match(/\d+/g) ?? [];
  return pids.filter((pid) => {
    try {
      return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    } catch {
      return false;
    }
  });
}
