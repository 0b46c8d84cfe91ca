import { expect, test } from "vitest";
import { printed } from "../support/printed.js";
import { signIn } from "../support/sign-in.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const DAY = 86_400;

const manual = (endpoint_id: string) => {
  return { endpoint_id, check_method: { manual: "Look." }, severity: "high", paths: ["src/**"] };
};
const scheduled = [
  { cron: "0 12 * * 4", title: "Rotate the keys", objective: "Every key is new." },
];
const world = await startWorld({
  [CONFIG]: configWith([manual("backups"), manual("restore")], {
    proposals: { tiers: { scheduled: 2 }, scheduled },
  }),
});
const { ok, act } = world;
const { app, repo, env } = world.rehearsal;

const weekly = async () => (await ok("author", "GET issues?labels=governance&state=all"))[0];
const units = () => ok("author", "GET issues?labels=unit:case&state=all&direction=asc");
const titles = async () => (await units()).map(({ title }) => title);

async function api(path: string, body?: unknown) {
  const headers = { authorization: `Bearer ${env.PROOFGATE_TOKEN}` };
  const request = { method: body ? "POST" : "GET", headers, body: JSON.stringify(body) };
  const reply = await (await fetch(`${app}/api/v1${path}`, request)).json();
  await world.settle();
  return reply;
}

async function passDays(days: number) {
  await world.advance(days * DAY);
  await world.settle();
}

/** Ticks the box of a proposal, or the one under it. */
async function tick(words: string, offset = 0) {
  const { number, body } = await weekly();
  const lines = body.split("\n");
  const at = lines.findIndex((line) => line.includes(words)) + offset;
  lines[at] = lines[at].replace("[ ]", "[x]");
  await act("author", `PATCH issues/${number}`, { body: lines.join("\n") });
}

test("what falls due at tier 2 is filed once, and the weekly issue offers the rest", async () => {
  await passDays(8);
  expect((await api(`/repos/${repo}/analysis`, {})).proposals).toEqual([]);
  const [unit] = await units();

  expect(await titles()).toEqual(["Rotate the keys"]);
  expect(unit.labels.map(({ name }) => name)).toEqual(["unit:case"]);
  expect(await world.card(unit)).toContain("Take the first step");
  expect((await weekly()).body.match(/\*\*File a unit\*\*.*?\./g)).toEqual([
    "**File a unit**: Write a runbook for `backups`.",
    "**File a unit**: Write a runbook for `restore`.",
  ]);
});

test("one tick files a unit and another rejects, and each takes the other answer away", async () => {
  await tick("`backups`. Its");
  await tick("`restore`. Its", 1);
  const { body } = await weekly();

  expect(await titles()).toEqual(["Rotate the keys", "Write a runbook for backups"]);
  expect(body).toContain(`✅ Filed as #${(await units())[1].number}. Ticked by \`author\`.`);
  expect(body).toContain("✅ Rejected: Write a runbook for `restore`.");
  expect(body).not.toMatch(/\[ \] \*\*(?:File|Reject)/);
});

test("an error costs no call, and a fatal one gets its box at once", async () => {
  const calls = await world.callsDuring(() => api("/ingest", { message: "Slow query" }));
  await api("/ingest", { message: "<b>Disk</b> is full, @everyone", level: "fatal" });
  const { body } = await weekly();

  expect(calls).toEqual([]);
  expect(body).toMatch(
    /\[ \] \*\*File a unit\*\* \(🚨 critical\).*`<b>Disk<\/b> is full, @everyone`/,
  );
  expect(body).not.toContain("Slow query");
});

test("the dashboard shows it as text, and an answer there reaches the weekly issue", async () => {
  const headers = { cookie: (await signIn(app, "author")).cookie };
  const page = await (await fetch(`${app}/repos/${repo}/proposals`, { headers })).text();
  const field = (name: string) => new RegExp(`name="${name}" value="(\\w+)"`).exec(page)[1];
  const body = new URLSearchParams({ csrf: field("csrf"), id: field("id"), verdict: "accept" });
  await fetch(`${app}/repos/${repo}/proposals/answer`, { method: "POST", headers, body });
  await world.settle();

  expect(page).toContain("&lt;b&gt;Disk&lt;/b&gt; is full");
  expect((await titles()).at(-1)).toMatch(/^Fix the runtime error/);
  expect((await weekly()).body).not.toContain("Disk");
});

test("closing a unit as not planned rejects it, which `propose` then gives as the reason", async () => {
  const { number } = (await units())[1];
  await act("author", `PATCH issues/${number}`, { state: "closed", state_reason: "not_planned" });
  const before = await api(`/repos/${repo}/proposals`);
  const stdout = await printed(env, "propose");

  expect(stdout).toContain(`1 new proposal for ${repo} (dry run)`);
  expect(stdout).toContain(`It repeats #${number}, which was rejected`);
  expect(await api(`/repos/${repo}/proposals`)).toEqual(before);
});
