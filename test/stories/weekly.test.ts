import { expect, test } from "vitest";
import { openTestDatabase } from "../support/database.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const DAY = 86_400;

const project = (project_id: string, check_method) => {
  const endpoint = {
    endpoint_id: `${project_id}-check`,
    check_method,
    freshness_policy: "52 weeks",
  };
  const vac_chains = [{ vac_id: project_id, endpoints: [endpoint] }];
  return { project_id, repo_paths: [`${project_id}/**`], vac_chains };
};
const projects = [project("app", "echo fine"), project("backups", { manual: "Restore one." })];
const world = await startWorld({
  [CONFIG]: configWith([], { projects, governance: { wip_cap: 10 } }),
});
const { ok, act } = world;

const BODY = "Objective: The importer reads CSV files.\n\nNext pointer: Write the parser.";
const openUnit = (title: string, labels: string[] = []) =>
  world.openIssue({ title, body: BODY, labels: ["unit:case", ...labels] });
const weeklies = () => ok("author", "GET issues?labels=governance&state=all");
const latest = async () => (await weeklies())[0];
const stateOf = async ({ number }) => (await ok("author", `GET issues/${number}`)).state_reason;
const archiveBox = ({ number }) => `**Archive** #${number} `;
const ticked = (body: string, box: string) => body.replace(`[ ] ${box}`, `[x] ${box}`);

async function passDays(days: number) {
  await world.advance(days * DAY);
  await world.settle();
}

async function edit(who: string, change: (body: string) => string) {
  const { number, body } = await latest();
  expect(change(body)).not.toBe(body);
  await act(who, `PATCH issues/${number}`, { body: change(body) });
}

async function tickEntries() {
  const { db } = await openTestDatabase(world.databaseUrl);
  const ticks = db.selectFrom("ledger_entries").select("body").where("kind", "=", "tick");
  return (await ticks.orderBy("sequence").execute())
    .map(({ body }) => JSON.parse(body))
    .map(({ actor, verdict, reason_codes }) => [actor, verdict, ...reason_codes].join(" "));
}

const units = [];

test("after downtime one issue opens, with what to do and what went on", {
  timeout: 180_000,
}, async () => {
  for (const title of ["One", "Two", "Three", "Four"]) {
    units.push(await openUnit(title));
  }
  const recurring = await openUnit("Monthly import", ["recurring"]);
  const unproven = await openUnit("Said to be done");
  await world.openIssue({ body: "Symptom: The import hangs.", labels: ["debug-packet"] });
  expect(await weeklies(), "none opens on installation").toEqual([]);

  // To a Wednesday, so that no later step crosses into another week by chance.
  await passDays(7 + ((10 - new Date().getUTCDay()) % 7));
  const pull = await world.openPull("urgent", { "fix.txt": "fixed\n" });
  await world.advance(3 * 3600);
  await world.comment("admin", pull, "/override The site is down, @everyone");
  expect(await world.merge(pull)).toBe(200);
  await world.push("main", { "direct.txt": "pushed\n" });
  await act("author", `PATCH issues/${unproven.number}`, { state: "closed" });
  const before = await weeklies();
  await passDays(28);

  const [issue, ...earlier] = await weeklies();
  expect(earlier.map(({ state }) => state)).toEqual(before.map(() => "closed"));
  expect(issue.title).toMatch(/^Weekly review \d{4}-W\d\d$/);
  for (const part of [
    "## This week\n\n1. `",
    "[ ] **Run a catch-up** on `app`",
    "[ ] **Catch up by hand** on `backups`",
    `[ ] **Promote** #${recurring.number}`,
    "by `admin`: The site is down, @\u200beveryone",
    "pushed with no pull request",
    `**Closed unproven** (1)\n\n- #${unproven.number}`,
    "The import hangs.",
    "5 units active against a cap of 10",
    "| `approval_missing` | 3 hours |",
    "```mermaid",
    "Ledger head: entry",
  ]) {
    expect(issue.body).toContain(part);
  }
});

test("a writer's tick is carried out once, and the issue shows it", async () => {
  const box = archiveBox(units[0]);
  await world.faults({ duplicate_webhooks: 1 });
  await edit("reviewer", (body) => ticked(body, box).replaceAll("\n", "\r\n"));
  expect(await stateOf(units[0])).toBe("not_planned");
  expect((await latest()).body).toContain(`✅ Archived #${units[0].number}.`);

  await act("author", `PATCH issues/${units[0].number}`, { state: "open" });
  await edit("reviewer", (body) => body.replace(`[x] ${box}`, `[ ] ${box}`));
  expect((await latest()).body).toContain(`[x] ${box}`);
  expect(await stateOf(units[0])).toBe("reopened");
  expect(await tickEntries()).toEqual(["reviewer ACCEPT"]);
});

test("editing a box's text changes nothing that it does, and the text is restored", async () => {
  const [, two, three] = units;
  await edit("author", (body) =>
    body.replace(`[ ] ${archiveBox(two)}`, `[x] ${archiveBox(three)}`),
  );
  expect([await stateOf(two), await stateOf(three)]).toEqual([null, null]);
  const { body } = await latest();
  expect(body).toContain(`[ ] ${archiveBox(two)}`);
  expect(body).toContain("the text had been edited when `author` ticked it");
});

test("with webhooks lost, each tick is its own ticker's: one without write access does nothing", async () => {
  const [, two, three] = units;
  await world.faults({ drop_webhooks: 1 });
  await edit("author", (body) => ticked(body, archiveBox(two)));
  await edit("reviewer", (body) => ticked(body, archiveBox(three)));
  await act("admin", "PUT collaborators/author", { permission: "pull" });
  await passDays(0.01);

  expect([await stateOf(two), await stateOf(three)]).toEqual([null, "not_planned"]);
  expect((await latest()).body).toContain("`author` ticked it, and it takes a person with write");

  await world.faults({});
  await act("admin", "PUT collaborators/author", { permission: "push" });
  await passDays(0.01);
  expect(await stateOf(two), "nor once the access is back and the webhook comes").toBeNull();
  expect((await tickEntries()).slice(2)).toEqual(["author REJECT no_access", "reviewer ACCEPT"]);
});

test("promotion opens a pull request, and a catch-up runs an operator or checks in", async () => {
  const boxes = ["**Promote**", "**Run a catch-up**", "**Catch up by hand**"];
  await edit("reviewer", (body) => boxes.reduce(ticked, body));
  const [pull, ...others] = await ok("author", "GET pulls");
  const issue = await latest();
  expect(others).toEqual([]);
  expect(issue.body).toContain(`✅ Merge #${pull.number} to make it a project.`);
  expect(issue.body).toContain("✅ Started `FreshnessCheck`");
  expect(await world.appComments(issue)).toMatchObject([
    { body: expect.stringContaining("FreshnessCheck") },
  ]);
});

test("the next issue closes this one, and carries over what is unticked and still applies", async () => {
  const [, two, three, four] = units;
  await act("author", `PATCH issues/${four.number}`, { state: "closed" });
  await passDays(7);

  const [issue, before] = await weeklies();
  expect(before.state).toBe("closed");
  expect(before.body).toContain(`The review goes on in #${issue.number}`);
  expect(before.body).not.toContain("- [ ]");
  const line = issue.body.split("\n").find((each) => each.includes(archiveBox(two)));
  expect(line).toMatch(/^- \[ \] .*open since \d{4}-W\d\d/);
  for (const gone of [archiveBox(three), archiveBox(four), "**Promote**", "**Catch up by hand**"]) {
    expect(issue.body).not.toContain(gone);
  }

  await edit("author", (body) => ticked(body, archiveBox(two)));
  expect(await stateOf(two)).toBe("not_planned");
});
