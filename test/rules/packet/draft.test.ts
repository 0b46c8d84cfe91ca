import { expect, it } from "vitest";
import { shouldDraftPacket } from "../../../src/rules/packet/draft.js";

it.each([
  ["pull", "a FAIL 0, b FAIL 20, c FAIL 40", true],
  ["pull", "a FAIL 0, b FAIL 20, c FAIL 39", false],
  ["pull", "a FAIL 0, b FAIL 1, c FAIL 39, d FAIL 40", true],
  ["pull", "a FAIL 0, a FAIL 20, b FAIL 50", false],
  ["pull", "a FAIL 0, b PASS 10, c FAIL 20, d FAIL 70", false],
  ["pull", "a FAIL 0, b FAIL 20, c FAIL 40, d PASS 50", false],
  ["pull", "a FAIL 100, b FAIL 110, c FAIL 120", false],
  ["pull", "a PASS 0, b FAIL 10, c FAIL 20, d FAIL 50", true],
  ["default_branch", "a FAIL 0, a FAIL 1", true],
  ["default_branch", "a FAIL 0, b WARN 1, c FAIL 2", false],
])("on a %s, %s gives %s, in any order", (where, history, expected) => {
  const attempts = history.split(", ").map((attempt) => {
    const [commit, status, minute] = attempt.split(" ");
    return { commit, status, finished_at: new Date(minute * 60_000).toISOString() };
  });
  expect(shouldDraftPacket(attempts, where)).toBe(expected);
  expect(shouldDraftPacket(attempts.toReversed(), where)).toBe(expected);
});
