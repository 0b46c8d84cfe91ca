import { dump } from "js-yaml";
import { expect, test } from "vitest";
import { frontierSchema } from "../../src/model/frontier.js";
import type { Tree } from "../support/contract-descriptions.js";
import { rowsOf } from "../support/rows.js";
import { CONFIG, startWorld } from "../support/world.js";

const DAY = 86_400;
const project = (project_id: string, endpoint: Tree) => ({
  project_id,
  repo_paths: [`${project_id}/**`],
  cadence: "30 days",
  vac_chains: [{ vac_id: project_id, endpoints: [endpoint] }],
});
const configOf = (governance: Tree = {}, more: Tree[] = []) =>
  dump({
    projects: [
      project("site", { endpoint_id: "greeting", check_method: "grep hello site/greeting.txt" }),
      project("crm", { endpoint_id: "calls", check_method: { manual: "The calls were made." } }),
      ...more,
    ],
    governance: { schedule: false, wip_cap: 2, open_reverts: true, ...governance },
    gate: { auto_packets: false },
  });

const world = await startWorld({ [CONFIG]: configOf(), "site/greeting.txt": "hello\n" });

async function frontierIssues(state = "open"): Promise<Tree[]> {
  const issues = await world.ok("author", `GET issues?state=${state}&per_page=100`);
  return issues.filter(({ title }: Tree) => title === "Frontier");
}

async function pinned(): Promise<Tree> {
  const issues = await frontierIssues();
  expect(issues).toHaveLength(1);
  return issues[0];
}

async function graphql(query: string) {
  const reply = await world.act("admin", "POST /graphql", { query });
  expect(reply.errors).toBeUndefined();
  return reply.data;
}

const mutate = (name: string, { node_id }: Tree) =>
  graphql(`mutation { ${name}(input: { issueId: "${node_id}" }) { clientMutationId } }`);

const isPinned = async ({ node_id }: Tree) =>
  (await graphql(`{ node(id: "${node_id}") { ... on Issue { isPinned } } }`)).node.isPinned;

async function frontier() {
  const { app, repo, env } = world.rehearsal;
  const headers = { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  const reply = await fetch(`${app}/api/v1/repos/${repo}/frontier`, { headers });
  return frontierSchema.parse(await reply.json());
}

const statuses = async () =>
  (await frontier()).projects.map((each) => `${each.project_id} ${each.derived_status}`);

const unit = (title: string, more = "") => ({
  title,
  labels: ["unit:case"],
  body: `Objective: ${title} is live for all readers\n\nNext pointer: Draft the first page\n\nProject: site\n\n${more}`,
});

const close = ({ number }: Tree) =>
  world.act("author", `PATCH issues/${number}`, { state: "closed" });

test("the pinned issue leads with the worst project and what to do about it", async () => {
  const issue = await pinned();
  expect(await isPinned(issue)).toBe(true);
  expect(issue.body).toContain("1 project warns, 1 passes");
  expect(issue.body).toContain("`/evidence calls`");
  expect(issue.body).toMatch(/\[today\]\(http.+\/actions\/runs\/\d+\)/);
  expect(await statuses()).toEqual(["crm WARN", "site PASS"]);

  const fields = "Objective: Call\nDecision or status: Done\nNext pointer: Call again on Monday";
  await world.comment(
    "reviewer",
    issue,
    `/evidence calls\n${fields}\nTrace links: https://example.com/log`,
  );
  expect((await pinned()).body).toContain("2 projects pass");
});

test("a sync with nothing changed writes nothing", async () => {
  const calls = await world.callsDuring(() => world.advance(600));
  expect(calls.length).toBeGreaterThan(0);
  expect(calls.filter(({ write }) => write)).toEqual([]);
});

test("it comes back when edited, closed or deleted, and takes nobody's pin", async () => {
  const first = await pinned();
  await world.act("admin", `PATCH issues/${first.number}`, { title: "Mine", body: "All is well" });
  expect((await pinned()).body).toBe(first.body);

  await close(first);
  expect((await pinned()).body).toMatch(/was closed.+`governance.frontier_issue: false`/);

  const others = [await world.openIssue({}), await world.openIssue({}), await world.openIssue({})];
  await mutate("pinIssue", others[0]);
  await mutate("pinIssue", others[1]);
  await world.faults({ drop_webhooks: 1 });
  await mutate("deleteIssue", first);
  await mutate("pinIssue", others[2]);
  await world.faults({});
  await world.advance(DAY);
  await world.settle();
  const second = await pinned();
  expect(second.number).not.toBe(first.number);
  expect(second.body).toMatch(/was deleted[\s\S]+all are taken/);
  for (const other of others) {
    expect(await isPinned(other)).toBe(true);
  }

  await mutate("unpinIssue", others[0]);
  expect(await isPinned(second)).toBe(true);
  expect((await pinned()).body).not.toContain("all are taken");
});

test("of units opened at once no more than the cap start, and the next starts by itself", async () => {
  const titles = ["Alpha", "Beta", "Gamma", "Delta"];
  await Promise.all(titles.map((title) => world.ok("author", "POST issues", unit(title))));
  await world.settle();
  const urgent = await world.openIssue({ ...unit("Urgent"), labels: ["unit:case", "prio:high"] });
  const inState = async (wanted: string) =>
    (await frontier()).units.filter(({ state }) => state === wanted);
  expect((await frontier()).wip).toEqual({ cap: 2, active: 2, waiting: 3 });
  expect(await world.card(urgent)).toMatch(/State: idea.+wip_cap/);

  const [leaving, staying] = await inState("active");
  await close(leaving);
  expect(await world.card(leaving), "nothing would keep it true").not.toContain("Frontier:");
  expect((await inState("active")).map(({ number }) => number)).toEqual([
    staying?.number,
    urgent.number,
  ]);
  expect(await world.card(urgent)).not.toMatch(/State: idea.+wip_cap/);
  expect((await pinned()).body).toContain(`1. #${urgent.number} Urgent`);

  for (const each of [...(await inState("idea")), staying, urgent]) {
    await close(each);
  }
});

test("a merge that breaks an endpoint is told so once, and its revert is opened once", async () => {
  const pull = await world.openPull("reword", { "site/greeting.txt": "bye\n" });
  await world.comment("admin", pull, "/override The check is wrong about this one");
  expect(await world.merge(pull)).toBe(200);
  await world.advance(600);
  await world.settle();

  const [revert, ...otherPulls] = await world.ok("author", "GET pulls");
  expect(otherPulls).toEqual([]);
  expect(revert.body).toContain(`Reverts #${pull.number}`);
  const notices = (await world.appComments(pull)).filter(({ body }) =>
    body.includes("PASS to FAIL"),
  );
  expect(notices).toHaveLength(1);
  expect(notices[0].body).toContain(`merge the revert, #${revert.number}`);
  expect((await pinned()).body).toContain(`Broken by #${pull.number}.`);
  expect(await statuses()).toEqual(["site FAIL", "crm PASS"]);

  await world.approve(revert);
  expect(await world.merge(revert)).toBe(200);
  expect((await frontier()).status).toBe("PASS");
});

test("a merge that GitHub links late is no longer taken for a push", async () => {
  const query = (text: string) => rowsOf(world.databaseUrl, text);
  const landings = () => query("select * from landings order by pull");
  const linked = await landings();
  expect(linked.map(({ gate }) => gate)).toEqual(["overridden", "passed"]);
  // As they would have been kept, had GitHub shown no pull request for the commits yet.
  await query("update landings set gate = 'pushed', pull = null, title = ''");

  await world.advance(600);
  await world.settle();

  expect(await landings()).toEqual(linked);
});

test("the clock renews what a machine can run, and the rest goes stale", async () => {
  const runsBefore = (await world.runs()).length;
  await world.advance(6.5 * DAY);
  await world.settle();
  expect(await world.runs()).toHaveLength(runsBefore + 1);
  expect(await statuses()).toEqual(["crm WARN", "site PASS"]);
  const issue = await pinned();
  expect(issue.body).toContain("more than 7 days old");

  await world.comment("author", issue, "/run FreshnessCheck");
  expect(await world.lastReply(issue)).toMatch(/nothing ran.+`\/evidence calls`/);
  await world.comment("author", issue, "/run FreshnessCheck site");
  expect(await world.lastReply(issue)).toMatch(/Nothing was stale[\s\S]+<sub>`site`/);
});

test("an adopted check is followed on the tip, and pushes that go round the gate are kept", async () => {
  const check_method = { github_check: "ci", app: "other-app" };
  const adopting = configOf({}, [project("api", { endpoint_id: "ci", check_method })]);
  const report = (head_sha: string, conclusion: string) =>
    world.act("other-app[bot]", "POST check-runs", { name: "ci", head_sha, conclusion });
  const good = await world.push("main", { [CONFIG]: adopting });
  expect(await statuses()).toContain("api WARN");
  await report(good, "success");
  expect(await statuses()).toContain("api PASS");

  const bad = await world.push("main", { "api/main.txt": "oops\n" });
  await report(bad, "failure");
  expect((await pinned()).body).toContain(`First failed at [${bad.slice(0, 7)}]`);

  const round = await rowsOf(
    world.databaseUrl,
    "select commit from landings where gate in ('pushed', 'not_passed')",
  );
  expect(round.map(({ commit }) => commit).sort()).toEqual([good, bad].sort());
});

test("an invalid configuration is said, and the issue can be turned off", async () => {
  await world.push("main", { [CONFIG]: configOf({ wip_cpa: 3 }) });
  expect((await pinned()).body).toMatch(/last valid one stays in force[\s\S]+wip_cpa[\s\S]+site/);

  const issue = await pinned();
  await world.push("main", { [CONFIG]: configOf({ frontier_issue: false }) });
  expect(await frontierIssues()).toEqual([]);
  expect(await isPinned(issue)).toBe(false);
});
