import { expect, test } from "vitest";
import { boardsAs } from "../support/board.js";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const ENDPOINTS = [{ endpoint_id: "walkthrough", check_method: { manual: "Walk through it" } }];
const world = await startWorld({ [CONFIG]: configWith(ENDPOINTS, { board: true }) });
const people = boardsAs(world.rehearsal.api, "author");

async function pinnedIssue() {
  const issues = await world.ok("author", "GET issues");
  return issues.find(({ title }) => title === "Frontier").body;
}

test("the board follows the frontier, and a sweep mends it", async () => {
  await world.openIssue({ title: "Tidy up", labels: ["unit:sprint"] });
  const board = await people.newest();
  expect(board.row("app")).toMatchObject({ Frontier: "WARN", Type: "project" });
  expect(board.row("Tidy up")).toMatchObject({ Type: "sprint" });
  expect(await pinnedIssue()).toContain(board.url);

  await people.mutate("deleteProjectV2Field", { fieldId: board.field("Frontier").id });
  await world.advance(600);
  expect((await people.newest()).row("app").Frontier).toBe("WARN");
  const calls = await world.callsDuring(() => world.advance(600));
  expect(calls.filter(({ write }) => write)).toEqual([]);
  expect(await people.list()).toHaveLength(1);
});

test("a board that can't be reached is explained, and the gate goes on", async () => {
  await world.push("main", { [CONFIG]: configWith(ENDPOINTS, { board: { number: 9 } }) });
  expect(await pinnedIssue()).toContain("no board number 9");

  const pull = await world.openPull("note", { "note.txt": "hello\n" });
  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("success");

  await world.push("main", { [CONFIG]: configWith(ENDPOINTS) });
  expect(await pinnedIssue()).not.toContain("no board number 9");
});
