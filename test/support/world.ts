import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { dump } from "js-yaml";
import { afterAll, afterEach, expect } from "vitest";
import { startRehearsal } from "../../src/cli/rehearsal.js";
import { createContract } from "./contract.js";
import type { Tree } from "./contract-descriptions.js";
import { createTestDatabase } from "./database.js";

/** A null file is deleted. */
export type Files = Record<string, string | Buffer | null>;

export const CONFIG = ".github/proofgate.yml";

/** A configuration with one project, `app`. With no endpoints, nothing is ever run. */
export function configWith(endpoints: Tree[], rest: Tree = {}): string {
  const project = { project_id: "app", vac_chains: [{ vac_id: "main", endpoints }] };
  return dump({ version: 1, projects: endpoints.length > 0 ? [project] : [], ...rest });
}

export function writeFiles(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(root, path);
    mkdirSync(dirname(file), { recursive: true });
    if (content === null) {
      rmSync(file);
    } else {
      writeFileSync(file, content);
    }
  }
}

/**
 * The real App, on a real database, in the sandbox, over a repository of these files. Call it at the
 * top of a test file. After each test, all traffic must have kept GitHub's contract.
 */
export async function startWorld(files: Files) {
  const folder = mkdtempSync(join(tmpdir(), "world-"));
  const [source, clone] = [join(folder, "repo"), join(folder, "clone")];
  writeFiles(source, files);
  mkdirSync(clone);
  const { observe, violations } = createContract();
  const { url: databaseUrl } = await createTestDatabase();
  const rehearsal = await startRehearsal({
    source,
    observe,
    appEnv: { DATABASE_URL: databaseUrl },
  });
  const { api, repo, remote, settle } = rehearsal;

  /** `route` is "METHOD path". A path with no leading slash is under the repository. */
  async function call(who: string, route: string, body?: unknown) {
    const [method, path = ""] = route.split(" ");
    const url = path.startsWith("/") ? path : `/repos/${repo}/${path}`.replace(/\/$/, "");
    const headers = { authorization: `Bearer ${who}` };
    const response = await fetch(api + url, { method, headers, body: JSON.stringify(body) });
    const raw = await response.text();
    return { status: response.status, raw, body: (raw ? JSON.parse(raw) : null) as Tree };
  }

  async function ok(who: string, route: string, body?: unknown) {
    const reply = await call(who, route, body);
    expect(reply.status, `${route}: ${reply.raw}`).toBeLessThan(300);
    return reply.body;
  }

  /** Like `ok`, and then waits until the App has finished with it. */
  async function act(who: string, route: string, body?: unknown) {
    const reply = await ok(who, route, body);
    await settle();
    return reply;
  }

  /** Runs git commands in turn from one shell: each process is slow to start from this large one. */
  async function gitSteps(...steps: string[][]) {
    const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;
    const identity = ["-c", "user.name=author", "-c", "user.email=author@example.com"];
    const lines = steps.map((args) => ["git", ...identity, ...args].map(quoted).join(" "));
    const { stdout } = await promisify(execFile)("sh", ["-ec", lines.join("\n")], {
      cwd: clone,
      env: { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" },
    });
    return stdout.trim();
  }

  const held = new Set<string>();
  const git = (...args: string[]) => gitSteps(args);

  /** Pushes whatever is checked out in the clone, after any `steps`, and gives its commit. */
  async function pushHead(
    branch: string,
    who = branch === "main" ? "admin" : "author",
    steps: string[][] = [],
  ) {
    const address = remote.replace("author@", `${encodeURIComponent(who)}@`);
    const pushing = ["push", "--quiet", "--force", address, `HEAD:refs/heads/${branch}`];
    const commit = await gitSteps(...steps, pushing, ["rev-parse", "HEAD"]);
    held.add(commit);
    await settle();
    return commit;
  }

  /** Fetches only what the clone did not push itself. */
  async function checkOut(branch: string) {
    const tip = (await call("author", `GET git/ref/heads/${branch}`)).body?.object?.sha;
    await (held.has(tip)
      ? git("checkout", "--force", "--detach", tip)
      : gitSteps(["fetch", "origin", branch], ["checkout", "--force", "--detach", "FETCH_HEAD"]));
    held.add(tip ?? "");
  }

  /** Commits files on top of `from`, and pushes that as `branch`. */
  async function push(branch: string, changes: Files, { from = branch, who }: Tree = {}) {
    await checkOut(from);
    writeFiles(clone, changes);
    return pushHead(branch, who, [
      ["add", "--all"],
      ["commit", "--quiet", "--allow-empty", "--message", `Change ${branch}`],
    ]);
  }

  async function openPull(branch: string, changes: Files, options: Tree = {}) {
    const { who = "author", base = "main", ...fields } = options;
    await push(branch, changes, { from: base, who });
    return act(who, "POST pulls", { title: branch, head: branch, base, ...fields });
  }

  const openIssue = (fields: Tree, who = "author") =>
    act(who, "POST issues", { title: "Some work", ...fields });

  const comment = (who: string, { number }: Tree, body: string) =>
    act(who, `POST issues/${number}/comments`, { body });

  /** The App's comments on an issue or a pull request, oldest first. */
  async function appComments({ number }: Tree): Promise<Tree[]> {
    const comments = await ok("author", `GET issues/${number}/comments?per_page=100`);
    return comments.filter(({ user }: Tree) => user.login === "proofgate[bot]");
  }

  /** The evidence comment, or the card. */
  async function card(thread: Tree): Promise<string> {
    const own = (await appComments(thread)).filter(({ body }) =>
      body.endsWith("<!-- proofgate -->"),
    );
    expect(own).toHaveLength(1);
    return own[0].body;
  }

  async function lastReply(thread: Tree): Promise<string | undefined> {
    return (await appComments(thread)).findLast(({ body }) => body.includes("proofgate:reply"))
      ?.body;
  }

  const headOf = async ({ number }: Tree) => (await ok("author", `GET pulls/${number}`)).head.sha;

  async function checkAt(commit: string, name = "proofgate") {
    const route = `GET commits/${commit}/check-runs?check_name=${encodeURIComponent(name)}`;
    return (await ok("author", route)).check_runs[0];
  }

  async function conclusion(pull: Tree, name = "proofgate") {
    const check = await checkAt(await headOf(pull), name);
    return check?.conclusion ?? check?.status;
  }

  const approve = async (pull: Tree, who = "reviewer") =>
    comment(who, pull, `/approve ${await headOf(pull)}`);

  /** The HTTP status: 200 when it merged, 405 when it was refused. */
  async function merge({ number }: Tree, merge_method = "squash") {
    const { status } = await call("author", `PUT pulls/${number}/merge`, { merge_method });
    await settle();
    return status;
  }

  const runs = async (): Promise<Tree[]> =>
    (await ok("author", "GET actions/runs?per_page=100")).workflow_runs;

  const advance = (advance_seconds: number) =>
    ok("admin", "POST /_sandbox/clock", { advance_seconds });

  const faults = (probabilities: Tree) => ok("admin", "POST /_sandbox/faults", probabilities);

  /** The calls that the App makes to GitHub because of `action`. */
  async function callsDuring(action: () => Promise<unknown>): Promise<Tree[]> {
    await ok("admin", "DELETE /_sandbox/requests");
    await action();
    await settle();
    return ok("admin", "GET /_sandbox/requests");
  }

  await gitSteps([
    "clone",
    "-c",
    "maintenance.auto=false",
    "-c",
    "core.compression=0",
    remote,
    ".",
  ]);
  await settle();

  afterEach(async () => {
    await faults({});
    await settle();
    expect(violations.splice(0)).toEqual([]);
    const { jobs }: Tree = await (await fetch(`${rehearsal.app}/readyz`)).json();
    expect(jobs.parked).toBe(0);
  });
  afterAll(async () => {
    await rehearsal.close();
    rmSync(folder, { recursive: true });
  });

  return {
    rehearsal,
    databaseUrl,
    clone,
    violations,
    settle,
    call,
    ok,
    act,
    git,
    checkOut,
    pushHead,
    push,
    openPull,
    openIssue,
    comment,
    appComments,
    card,
    lastReply,
    headOf,
    checkAt,
    conclusion,
    approve,
    merge,
    runs,
    advance,
    faults,
    callsDuring,
  };
}

export type World = Awaited<ReturnType<typeof startWorld>>;
