import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { z } from "zod";
import { type Attempt, attemptSchema } from "../../model/agent/attempt.js";
import type { Rehearsal } from "../rehearsal.js";
import { Surprise } from "./narrator.js";

export type Actor = "admin" | "author" | "reviewer";

const issueSchema = z.object({
  number: z.number(),
  html_url: z.string(),
  state: z.string(),
  body: z.string().nullable(),
  user: z.object({ type: z.string() }),
});
export type Issue = z.infer<typeof issueSchema>;

const commentsSchema = z.array(
  z.object({ body: z.string(), user: z.object({ type: z.string() }) }),
);

const checksSchema = z.object({
  check_runs: z.array(z.object({ conclusion: z.string().nullable() })),
});

const FRONTIER_QUERY = `query ($owner: String!, $name: String!) {
  repository(owner: $owner, name: $name) {
    pinnedIssues(first: 1) { nodes { issue { number } } }
    projectsV2(first: 1) { nodes { items(first: 100) { nodes {
      status: fieldValueByName(name: "Frontier") {
        ... on ProjectV2ItemFieldSingleSelectValue { name }
      }
    } } } }
  }
}`;

const itemSchema = z.object({ status: z.object({ name: z.string() }).nullable() });

const frontierSchema = z.object({
  data: z.object({
    repository: z.object({
      pinnedIssues: z.object({
        nodes: z.array(z.object({ issue: z.object({ number: z.number() }) })),
      }),
      projectsV2: z.object({
        nodes: z.array(z.object({ items: z.object({ nodes: z.array(itemSchema) }) })),
      }),
    }),
  }),
});

/** What people do in the demo, through GitHub's own routes and git. Each waits for the App to finish. */
export class Stage {
  readonly #rehearsal: Rehearsal;
  readonly #clone: string;

  constructor(rehearsal: Rehearsal, clone: string) {
    this.#rehearsal = rehearsal;
    this.#clone = clone;
  }

  async open(actor: Actor, kind: "issues" | "pulls", fields: object): Promise<Issue> {
    return issueSchema.parse(await this.#act(actor, `POST ${kind}`, fields));
  }

  async comment(actor: Actor, { number }: Issue, body: string): Promise<void> {
    await this.#act(actor, `POST issues/${number}/comments`, { body });
  }

  async edit(actor: Actor, { number }: Issue, fields: object): Promise<void> {
    await this.#act(actor, `PATCH issues/${number}`, fields);
  }

  async advance(ms: number): Promise<void> {
    await this.#act("admin", "POST /_sandbox/clock", { advance_seconds: Math.round(ms / 1000) });
  }

  /** The pinned issue, and each status that the board shows. */
  async frontier(): Promise<{ pinned: Issue; board: string[] }> {
    const [owner, name] = this.#rehearsal.repo.split("/");
    const request = { query: FRONTIER_QUERY, variables: { owner, name } };
    const reply = frontierSchema.parse(await this.#act("author", "POST /graphql", request));
    const { pinnedIssues, projectsV2 } = reply.data.repository;
    const [pin] = pinnedIssues.nodes;
    if (pin === undefined) {
      throw new Surprise("no issue is pinned.");
    }
    const items = projectsV2.nodes.flatMap((board) => board.items.nodes);
    return {
      pinned: await this.reread(pin.issue),
      board: items.flatMap(({ status }) => status?.name ?? []),
    };
  }

  /** GitHub's message, whether it merged or refused. */
  async merge(actor: Actor, { number }: Issue): Promise<{ merged: boolean; message: string }> {
    const reply = await this.#call(actor, `PUT pulls/${number}/merge`, { merge_method: "squash" });
    await this.#rehearsal.settle();
    return { merged: reply.ok, ...z.object({ message: z.string() }).parse(await reply.json()) };
  }

  /** Edits a file as the author, pushes, and gives the new commit. */
  async push(
    branch: string,
    message: string,
    path: string,
    edit: (text: string) => string,
  ): Promise<string> {
    const file = join(this.#clone, path);
    await writeFile(file, edit(await readFile(file, "utf8")));
    await this.git("commit", "--all", "--message", message);
    await this.git("push", "origin", `HEAD:refs/heads/${branch}`);
    await this.#rehearsal.settle();
    return this.git("rev-parse", "HEAD");
  }

  async issues(query: string): Promise<Issue[]> {
    return z.array(issueSchema).parse(await this.#act("author", `GET issues?${query}`));
  }

  async pulls(): Promise<Issue[]> {
    return z.array(issueSchema).parse(await this.#act("author", "GET pulls"));
  }

  /** From the App's own API. */
  async attempts({ number }: Issue): Promise<Attempt[]> {
    const { app, repo, env } = this.#rehearsal;
    const reply = await fetch(`${app}/api/v1/repos/${repo}/units/${number}/attempts`, {
      headers: { authorization: `Bearer ${env.PROOFGATE_TOKEN}` },
    });
    return z.object({ attempts: z.array(attemptSchema) }).parse(await reply.json()).attempts;
  }

  async reread({ number }: Pick<Issue, "number">): Promise<Issue> {
    return issueSchema.parse(await this.#act("author", `GET issues/${number}`));
  }

  /** What the App has written there, oldest first. */
  async appComments({ number }: Issue): Promise<string[]> {
    const comments = commentsSchema.parse(
      await this.#act("author", `GET issues/${number}/comments`),
    );
    return comments.filter(({ user }) => user.type === "Bot").map(({ body }) => body);
  }

  async conclusionAt(commit: string): Promise<string> {
    const reply = await this.#act(
      "author",
      `GET commits/${commit}/check-runs?check_name=proofgate`,
    );
    return checksSchema.parse(reply).check_runs[0]?.conclusion ?? "unfinished";
  }

  /** The user's own git settings, such as signing or hooks, stay out of it. */
  async git(...args: string[]): Promise<string> {
    const identity = ["-c", "user.name=author", "-c", "user.email=author@example.com"];
    const { stdout } = await promisify(execFile)("git", [...identity, ...args], {
      cwd: this.#clone,
      env: { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" },
    });
    return stdout.trim();
  }

  close(): Promise<void> {
    return rm(this.#clone, { recursive: true, force: true });
  }

  async #act(actor: Actor, route: string, body?: object): Promise<unknown> {
    const reply = await this.#call(actor, route, body);
    if (!reply.ok) {
      throw new Surprise(`${route} was answered with ${reply.status}: ${await reply.text()}`);
    }
    await this.#rehearsal.settle();
    return reply.json();
  }

  #call(actor: Actor, route: string, body?: object): Promise<Response> {
    const [method, path = ""] = route.split(" ");
    const { api, repo } = this.#rehearsal;
    return fetch(api + (path.startsWith("/") ? path : `/repos/${repo}/${path}`), {
      method,
      headers: { authorization: `token ${actor}`, "content-type": "application/json" },
      body: JSON.stringify(body),
    });
  }
}

export async function openStage(rehearsal: Rehearsal): Promise<Stage> {
  const stage = new Stage(rehearsal, await mkdtemp(join(tmpdir(), "proofgate-demo-")));
  await stage.git("clone", rehearsal.remote, ".");
  return stage;
}
