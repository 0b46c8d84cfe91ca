import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { startRehearsal } from "../../../src/cli/rehearsal.js";
import type { Exchange } from "../../../src/sandbox/exchange.js";
import { runCli } from "../cli.js";
import type { Tree } from "../contract-descriptions.js";
import { startFleet } from "./fleet.js";
import { PLOTS, REPOSITORY, type Scene } from "./plots.js";

const STORM = {
  drop_webhooks: 0.15,
  duplicate_webhooks: 0.2,
  shuffle_webhooks: 0.3,
  fail_requests: 0.1,
  rate_limit: 0.005,
};
/** Lets the App get part of the way between two steps, so that a kill finds work in hand. */
const PACE_MS = 40;

export interface Weather {
  pulls: number;
  roles: string[];
  /** Null for a calm run. */
  seed: number | null;
}

/** Plays the plots through real `serve` processes, and reports all that can be seen afterwards. */
export async function playPlots({ pulls: count, roles, seed }: Weather) {
  const source = mkdtempSync(join(tmpdir(), "plots-"));
  for (const [path, content] of Object.entries(REPOSITORY)) {
    mkdirSync(dirname(join(source, path)), { recursive: true });
    writeFileSync(join(source, path), content);
  }
  const passes = watchPasses();
  const fleet = await startFleet(roles);
  const rehearsal = await startRehearsal({ source, appUrl: fleet.url, observe: passes.observe });
  const github = clientOf(rehearsal);

  try {
    await fleet.start(rehearsal.env);
    await rehearsal.settle();
    await github("admin", "POST /_sandbox/faults", seed === null ? {} : { ...STORM, seed });

    const numbers: number[] = [];
    let mishaps = Promise.resolve();
    for (let index = 0; index < count; index += 1) {
      const scene = sceneOf(github, `change-${index}`, passes.earned, numbers);
      await PLOTS[index % PLOTS.length].play(scene, `change-${index}`);
      if (seed !== null && isMilestone(index, count)) {
        // One mishap at a time, while people go on working.
        await mishaps;
        const isMiddle = index === Math.floor(count / 2);
        mishaps = isMiddle ? fleet.crashDatabase() : fleet.killOne(seed + index);
      }
    }
    await mishaps;
    await rehearsal.settle();

    // The storm ends, and two sweeps come round.
    await github("admin", "POST /_sandbox/faults", {});
    await github("admin", "POST /_sandbox/clock", { advance_seconds: 300 });
    await github("admin", "POST /_sandbox/clock", { advance_seconds: 300 });

    return {
      ...(await inspect(github, numbers)),
      falsePasses: passes.unearned,
      lostDeliveries: await lostDeliveries(fleet),
      crashed: fleet.crashed(),
      replay: await replayOffline(rehearsal.env, source),
    };
  } finally {
    await fleet.stop();
    await rehearsal.close();
    rmSync(source, { recursive: true });
  }
}

function isMilestone(index: number, count: number) {
  return [0.25, 0.5, 0.75].some((share) => index === Math.floor(count * share));
}

type GitHub = (who: string, route: string, body?: unknown) => Promise<Tree>;

function clientOf({ api, repo }: Tree): GitHub {
  return async (who, route, body) => {
    const [method, path] = route.split(" ");
    const url = api + (path.startsWith("/") ? path : `/repos/${repo}/${path}`);
    const headers = { authorization: `token ${who}` };
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) {
      throw new Error(`${route}: ${text}`);
    }
    return text === "" ? null : JSON.parse(text);
  };
}

/** Sees every pass that the App sends, at the moment that it sends it. */
function watchPasses() {
  const earned = new Set<string>();
  const unearned: string[] = [];
  const commitOfCheck = new Map<string, string>();

  function observe(exchange: Exchange) {
    if (exchange.kind === "webhook") {
      const check: Tree = exchange.payload.check_run;
      if (check) {
        commitOfCheck.set(String(check.id), check.head_sha);
      }
      return;
    }
    const { path, requestBody, responseBody } = exchange as Tree;
    if (!path.includes("/check-runs") || requestBody === undefined) {
      return;
    }
    if (responseBody?.id) {
      commitOfCheck.set(String(responseBody.id), responseBody.head_sha);
    }
    const commit = requestBody.head_sha ?? commitOfCheck.get(path.split("/").at(-1));
    if (requestBody.conclusion === "success" && !earned.has(commit)) {
      unearned.push(`${path} ${commit}`);
    }
  }
  return { observe, earned, unearned };
}

function sceneOf(github: GitHub, branch: string, earned: Set<string>, numbers: number[]): Scene {
  let head = "";
  let number = 0;

  async function commit(path: string, content: string) {
    const parent = head || (await github("author", "GET git/ref/heads/main")).object.sha;
    const entry = { path, mode: "100644", content };
    const tree = await github("author", "POST git/trees", { base_tree: parent, tree: [entry] });
    const fields = { message: `Change ${path}`, tree: tree.sha, parents: [parent] };
    head = (await github("author", "POST git/commits", fields)).sha;
  }

  async function say(who: string, body: string) {
    await sleep(PACE_MS);
    return github(who, `POST issues/${number}/comments`, { body });
  }

  return {
    say,
    async open(path, content = "fine\n") {
      await commit(path, content);
      await github("author", "POST git/refs", { ref: `refs/heads/${branch}`, sha: head });
      ({ number } = await github("author", "POST pulls", {
        title: branch,
        head: branch,
        base: "main",
      }));
      numbers.push(number);
    },
    async push(path, content) {
      await sleep(PACE_MS);
      await commit(path, content);
      await github("author", `PATCH git/refs/heads/${branch}`, { sha: head });
    },
    approve({ earnsPass }) {
      if (earnsPass) {
        earned.add(head);
      }
      return say("reviewer", `/approve ${head}`);
    },
    async erase({ id }) {
      await sleep(PACE_MS);
      await github("reviewer", `DELETE issues/comments/${id}`);
    },
  };
}

async function inspect(github: GitHub, numbers: number[]) {
  const conclusions: string[] = [];
  const twiceWritten: string[] = [];
  for (const number of numbers) {
    const { head } = await github("author", `GET pulls/${number}`);
    const { check_runs } = await github("author", `GET commits/${head.sha}/check-runs`);
    conclusions.push(check_runs[0]?.conclusion);
    const comments = await github("author", `GET issues/${number}/comments`);
    const markers = comments.flatMap(({ body }: Tree) => body.match(/<!-- proofgate.*-->$/) ?? []);
    twiceWritten.push(...repeats(markers).map((marker) => `#${number} ${marker}`));
  }
  const runs = await allPages(github, "actions/runs?", (page) => page.workflow_runs);
  const issues = await allPages(github, "issues?state=all&", (page) => page);
  const ownIssues = issues.filter(({ user }) => user.type === "Bot").map(({ title }) => title);
  return {
    conclusions,
    twiceWritten,
    runs: runs.length,
    twiceDispatched: repeats(runs.map(({ display_title }) => display_title)),
    packets: ownIssues.filter((title) => title.startsWith("Debug packet")).length,
    frontierIssues: ownIssues.filter((title) => title === "Frontier").length,
  };
}

async function allPages(github: GitHub, route: string, itemsOf: (page: Tree) => Tree[]) {
  const items: Tree[] = [];
  for (let page = 1; items.length === (page - 1) * 100; page += 1) {
    items.push(...itemsOf(await github("author", `GET ${route}per_page=100&page=${page}`)));
  }
  return items;
}

function repeats(values: string[]) {
  return values.filter((value, index) => values.indexOf(value) !== index);
}

/** Of the acknowledged deliveries that always matter, those that the store does not hold. */
async function lostDeliveries({
  acknowledged,
  databaseUrl,
}: Awaited<ReturnType<typeof startFleet>>) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  const { rows } = await client.query("select id from deliveries").finally(() => client.end());
  const stored = new Set(rows.map(({ id }) => id));
  const mattering = [...acknowledged].filter(([, { event, body }]) => {
    return event === "pull_request" || JSON.parse(body).comment?.body.startsWith("/");
  });
  return {
    of: mattering.length,
    lost: mattering.map(([id]) => id).filter((id) => !stored.has(id)),
  };
}

async function replayOffline(env: Record<string, string>, folder: string) {
  const file = join(folder, "ledger.jsonl");
  const exported = await runCli(["ledger", "export"], { env });
  if (exported.code !== 0) {
    throw new Error(exported.stderr);
  }
  writeFileSync(file, exported.stdout);
  return JSON.parse((await runCli(["ledger", "replay", file, "--json"])).stdout);
}
