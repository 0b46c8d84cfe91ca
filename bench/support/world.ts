import { sql } from "kysely";
import { z } from "zod";
import { type Rehearsal, startRehearsal } from "../../src/cli/rehearsal.js";
import type { Db } from "../../src/store/database.js";
import { CLI, inScratch, writeFiles } from "../harness.js";
import { withDatabase } from "./database.js";
import { freePort, LOOPBACK, withServer } from "./process.js";
import { writeConfig } from "./repository.js";
import { threadMilliseconds } from "./usage.js";

const numberedSchema = z.object({ number: z.number() });
const objectSchema = z.object({ sha: z.string() });
const callsSchema = z.array(z.object({ method: z.string(), path: z.string(), write: z.boolean() }));

export interface Cost {
  /** The App's calls to GitHub, without its requests for tokens. */
  calls: z.infer<typeof callsSchema>;
  /** The processor time of the App and of its database connections. */
  cpuMs: number;
}

type Files = Record<string, string>;

/** The sandbox, with `proofgate serve` in a process of its own. A change under `app` runs one check. */
export function withWorld<Result>(use: (world: World) => Promise<Result>): Promise<Result> {
  return inScratch((source) =>
    withDatabase(async ({ db, url }) => {
      writeConfig(source, { check_method: "cat app/main.txt", paths: ["app"] });
      writeFiles(source, { "app/main.txt": "hello\n" });
      const port = await freePort();
      const rehearsal = await startRehearsal({ source, appUrl: `http://${LOOPBACK}:${port}` });
      const env = { ...rehearsal.env, DATABASE_URL: url };
      return withServer({ args: [CLI, "serve"], port, env }, async ({ pid }) => {
        await rehearsal.settle();
        return use(new World(rehearsal, db, pid));
      }).finally(() => rehearsal.close());
    }),
  );
}

/** Each action returns once the App has finished with it. */
export class World {
  constructor(
    private readonly rehearsal: Rehearsal,
    readonly db: Db,
    private readonly appPid: number,
  ) {}

  /** `route` is "METHOD path". A path with no leading slash is under the repository. */
  async act(who: string, route: string, body?: object): Promise<unknown> {
    const reply = await this.call(who, route, body);
    await this.rehearsal.settle();
    return reply;
  }

  /** Commits the files on top of the default branch, so that they are all that the commit changes. */
  async commit(files: Files): Promise<string> {
    const { sha: tip, commit } = objectSchema
      .extend({ commit: z.object({ tree: objectSchema }) })
      .parse(await this.call("author", "GET commits/main"));
    const tree = Object.entries(files).map(([path, content]) => {
      return { path, content, mode: "100644", type: "blob" };
    });
    const made = await this.call("author", "POST git/trees", { base_tree: commit.tree.sha, tree });
    const fields = { message: "Change", tree: objectSchema.parse(made).sha, parents: [tip] };
    return objectSchema.parse(await this.call("author", "POST git/commits", fields)).sha;
  }

  async openPull(branch: string, sha: string): Promise<number> {
    await this.act("author", "POST git/refs", { ref: `refs/heads/${branch}`, sha });
    const fields = { title: branch, head: branch, base: "main" };
    return numberedSchema.parse(await this.act("author", "POST pulls", fields)).number;
  }

  async push(branch: string, sha: string): Promise<void> {
    await this.act("author", `PATCH git/refs/heads/${branch}`, { sha, force: true });
  }

  async openIssue(fields: object): Promise<number> {
    const issue = await this.act("author", "POST issues", { title: "Some work", ...fields });
    return numberedSchema.parse(issue).number;
  }

  /** The conclusion of the App's check on a commit. */
  async conclusionAt(sha: string): Promise<string | null | undefined> {
    const checks = await this.call("author", `GET commits/${sha}/check-runs?check_name=proofgate`);
    const schema = z.object({
      check_runs: z.array(z.object({ conclusion: z.string().nullable() })),
    });
    return schema.parse(checks).check_runs[0]?.conclusion;
  }

  /** What all the jobs that `action` wakes cost together. */
  async costOf(action: () => Promise<unknown>): Promise<Cost> {
    await this.call("admin", "DELETE /_sandbox/requests");
    const before = await this.threadTimes();
    await action();
    const after = await this.threadTimes();
    return {
      calls: callsSchema.parse(await this.call("admin", "GET /_sandbox/requests")),
      cpuMs: [...after].reduce((sum, [thread, ms]) => sum + ms - (before.get(thread) ?? 0), 0),
    };
  }

  private async threadTimes(): Promise<Map<string, number>> {
    const { rows } = await sql<{ pid: number }>`
      select pid from pg_stat_activity
      where backend_type = 'client backend' and pid <> pg_backend_pid()`.execute(this.db);
    return threadMilliseconds([this.appPid, ...rows.map(({ pid }) => pid)]);
  }

  private async call(who: string, route: string, body?: object): Promise<unknown> {
    const { api, repo } = this.rehearsal;
    const [method, path = ""] = route.split(" ");
    const url = path.startsWith("/") ? `${api}${path}` : `${api}/repos/${repo}/${path}`;
    const headers = { authorization: `Bearer ${who}` };
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) {
      throw new Error(`${route} was answered with ${response.status}: ${await response.text()}`);
    }
    return response.json();
  }
}
