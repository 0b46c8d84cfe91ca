import { expect, it } from "vitest";
import { freeGroup } from "../../../src/rules/runs/groups.js";

it.each([
  [[], "pull-7-1"],
  [["pull-7-1", "pull-7-2"], "pull-7-3"],
  [["pull-7-1", "pull-7-3"], "pull-7-2"],
  [["pull-8-1"], "pull-7-1"],
])("with %j in use, takes the first free slot, %s", (inUse, group) => {
  expect(freeGroup("pull:7", new Set(inUse))).toBe(group);
});
