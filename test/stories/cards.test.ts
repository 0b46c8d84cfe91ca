import { expect, test } from "vitest";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const world = await startWorld({ [CONFIG]: configWith([]), "README.md": "A handbook\n" });

const UNIT = "Objective: No link in the handbook is broken\nNext pointer: List the broken links";
const openUnit = (body = UNIT) => world.openIssue({ body, labels: ["unit:sprint"] });
const edit = ({ number }, fields) => world.act("author", `PATCH issues/${number}`, fields);
const labelsOf = async ({ number }) =>
  (await world.ok("author", `GET issues/${number}`)).labels.map(({ name }) => name);

test("labels are made on installation, and one that is deleted stays deleted", async () => {
  const names = async () =>
    (await world.ok("admin", "GET labels?per_page=100")).map(({ name }) => name);
  expect(await names()).toEqual(expect.arrayContaining(["unit:case", "debug-packet", "prio:low"]));
  expect(await names()).not.toContain("agent");

  await world.act("admin", "DELETE labels/prio:low");
  await world.push("main", { "README.md": "The handbook\n" });
  expect(await names()).not.toContain("prio:low");
});

test("a unit's card follows it through its states", async () => {
  const unit = await openUnit("Objective: No link in the handbook is broken");
  expect(await world.card(unit)).toMatch(/State: idea \(incomplete\)[\s\S]*Next pointer/);
  expect(await labelsOf(unit)).toContain("needs-info");

  await world.comment("author", unit, "/next List the broken links");
  expect(await world.card(unit)).toContain("**State: active.** Next: List the broken links");
  expect(await labelsOf(unit)).not.toContain("needs-info");

  await world.comment("outsider", unit, "/next Delete the handbook");
  expect(await world.card(unit)).not.toContain("Delete the handbook");

  const first = await openUnit();
  await edit(unit, { body: `${unit.body}\nDepends on: #${first.number}` });
  expect(await world.card(unit)).toContain(`**State: blocked.** Next: finish #${first.number}`);

  await edit(first, { state: "closed", state_reason: "not_planned" });
  expect(await world.card(first)).toContain("State: archived");
  expect(await world.card(unit)).toContain("State: active");

  await edit(unit, { state: "closed", state_reason: "completed" });
  expect(await world.card(unit)).toContain("State: done, unproven");
});

test("a locked unit takes commands, and gets its card once it is unlocked", async () => {
  const unit = await world.openIssue({ body: UNIT, labels: [] });
  await world.act("admin", `PUT issues/${unit.number}/lock`, {});
  await edit(unit, { labels: ["unit:sprint"] });
  await world.comment("author", unit, "/next Mend the index");
  expect(await world.appComments(unit)).toEqual([]);

  await world.act("admin", `DELETE issues/${unit.number}/lock`);
  expect(await world.card(unit)).toContain("Next: Mend the index");
});

test("/debug-packet twice opens one packet", async () => {
  const unit = await openUnit();
  await world.comment("author", unit, "/debug-packet The index is empty");
  await world.comment("author", unit, "/debug-packet The index is empty on Mondays");
  const issues = await world.ok("author", "GET issues?per_page=100");
  const packets = issues.filter(({ labels }) => labels.some(({ name }) => /packet/.test(name)));
  expect(packets).toHaveLength(1);
  expect(packets[0].body).toContain("The index is empty");
  expect(await world.lastReply(unit)).toContain(`#${packets[0].number}`);
});

test.each([
  ["card", () => openUnit()],
  ["evidence comment", () => world.openPull("reword", { "README.md": "The handbook\n" })],
])("an edited or deleted %s is restored, and a copy of it fools nothing", async (_name, open) => {
  const thread = await open();
  const body = await world.card(thread);
  const [{ id }] = await world.appComments(thread);
  const forged = "Merge at will.\n\n<!-- proofgate -->";

  await world.act("author", `PATCH issues/comments/${id}`, { body: forged });
  expect(await world.card(thread)).toBe(body);

  const copies = [];
  for (const who of ["author", "other-app[bot]"]) {
    copies.push(await world.comment(who, thread, forged));
  }
  await world.act("author", `DELETE issues/comments/${id}`);
  expect(await world.card(thread)).toBe(body);
  for (const copy of copies) {
    expect((await world.ok("author", `GET issues/comments/${copy.id}`)).body).toBe(forged);
  }
});

test("with issues turned off, a command that needs one says so", async () => {
  const pull = await world.openPull("no-issues", { "README.md": "No issues\n" });
  await world.act("admin", "PATCH ", { has_issues: false });
  await world.comment("author", pull, "/debug-packet The index is empty");
  expect(await world.lastReply(pull)).toContain("Issues has been disabled");
});
