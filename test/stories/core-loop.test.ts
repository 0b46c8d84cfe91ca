import { expect, test } from "vitest";
import { CONFIG, configWith, startWorld } from "../support/world.js";

const world = await startWorld({
  [CONFIG]: configWith([{ endpoint_id: "greeting", check_method: "grep hello greeting.txt" }]),
  "greeting.txt": "hello\n",
});

test("a change merges only on passing evidence and another person's approval", async () => {
  const pull = await world.openPull("reword", { "greeting.txt": "bye\n" });
  expect(await world.conclusion(pull)).toBe("failure");
  expect(await world.card(pull)).toContain("endpoint_failed");
  expect(await world.merge(pull)).toBe(405);

  await world.push("reword", { "greeting.txt": "hello again\n" });
  await world.approve(pull, "author");
  expect(await world.lastReply(pull)).toContain("can't approve their own change");
  expect(await world.conclusion(pull)).toBe("action_required");

  await world.approve(pull);
  expect(await world.conclusion(pull)).toBe("success");
  const runsBefore = (await world.runs()).length;
  expect(await world.merge(pull)).toBe(200);
  expect(await world.runs(), "the squash commit reuses the evidence").toHaveLength(runsBefore);
});
