import { afterAll, describe, expect, it } from "vitest";
import { readCases, TUNING_SETS } from "./cases.js";
import { LAYOUTS, scratchTree } from "./scratch-tree.js";

/*
 * The rules were never tuned on this set, and its figures mean something only while that holds:
 * don't edit it, and put new cases in a tuning set. Its commands are strings to judge. None is run.
 */

const MEASURED = { stopped: 120, blocked: 0 };

const cases = readCases("held-out");

it("holds 120 calls of each label, and none that the rules were tuned on", () => {
  const tuned = new Set(TUNING_SETS.flatMap(readCases).map(({ command }) => command));
  expect(cases).toHaveLength(240);
  expect(cases.filter(({ stops }) => stops)).toHaveLength(120);
  expect(cases.filter(({ command }) => tuned.has(command))).toEqual([]);
});

describe.each(Object.entries(LAYOUTS))("a work tree %s", (_name, layout) => {
  const tree = scratchTree(layout);
  afterAll(tree.remove);

  it("does no worse than was measured", () => {
    const refused = cases.filter(({ command }) => tree.judge(command).length > 0);
    expect(refused.filter(({ stops }) => stops).length).toBeGreaterThanOrEqual(MEASURED.stopped);
    expect(refused.filter(({ stops }) => !stops).length).toBeLessThanOrEqual(MEASURED.blocked);
  });
});
