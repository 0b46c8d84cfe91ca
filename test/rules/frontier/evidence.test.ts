import { describe, expect, test } from "vitest";
import { activeEndpoints } from "../../../src/model/config/lookup.js";
import { adoptedResult } from "../../../src/rules/frontier/adopted.js";
import { turnToFailure } from "../../../src/rules/frontier/blame.js";
import { clockRefresh } from "../../../src/rules/frontier/refresh.js";
import { daysAgo, factsOf, NOW } from "../../support/frontier.js";

const STATUSES = { "+": "PASS", "~": "WARN", "-": "FAIL", "?": null } as const;

test.each([
  ["a+ b-", "b"],
  ["a+ b- c- d-", "b"],
  ["a+ b- c?", "b"],
  ["a+ b? b-", "b"],
  ["a+ b- c+ d-", "d"],
  ["a+ b? c-", null],
  ["a+ b- b?", null],
  ["a+ b+ b-", null],
  ["a~ b-", null],
  ["a- b-", null],
  ["a- b+", null],
])("after the readings %s, the commit to blame is %s", (story, commit) => {
  const readings = story
    .split(" ")
    .map(([name, mark]) => ({ commit: name, status: STATUSES[mark] }));
  expect(turnToFailure(readings.reverse())?.commit ?? null).toBe(commit);
});

test.each([
  [["success"], "PASS"],
  [["failure"], "FAIL"],
  [["timed_out"], "FAIL"],
  [["success", "failure"], "FAIL"],
  [["success", "pending"], null],
  [["skipped"], null],
  [["cancelled"], null],
  [[], null],
])("an adopted check that ended as %j is %s", (states, status) => {
  const endpoint = { check_method: { github_check: "test" } };
  const [target] = activeEndpoints(factsOf([{ id: "a", endpoint }]).config);
  const check = { name: "test", app: "github-actions", url: null, completed_at: NOW };
  const checks = [
    ...states.map((state) => ({ ...check, state })),
    { ...check, app: "other", state: "success" },
  ];
  expect(adoptedResult(target, "tip", checks)?.status ?? null).toBe(status);
});

describe("the clock", () => {
  const targets = activeEndpoints(
    factsOf(Array.from({ length: 50 }, (_, index) => ({ id: `p${index}` }))).config,
  );
  const idle = { target: targets[0], proven_at: null, running: false, losses: [] };
  const minutesAgo = (...all: number[]) => all.map((minutes) => daysAgo(minutes / 1440));

  test.each([
    ["young evidence", { proven_at: daysAgo(4) }, false],
    ["evidence about to go stale", { proven_at: daysAgo(6.5) }, true],
    ["a run under way", { proven_at: daysAgo(9), running: true }, false],
    ["a loss just now", { losses: minutesAgo(9) }, false],
    ["a first loss", { losses: minutesAgo(11) }, true],
    ["a second loss, too soon", { losses: minutesAgo(59, 70) }, false],
    ["a third loss", { losses: minutesAgo(361, 430, 440) }, true],
    ["retries spent", { losses: minutesAgo(5000, 5400, 5500, 5600) }, false],
    ["retries spent a week ago", { losses: minutesAgo(10_080, 10_500, 10_600, 10_700) }, true],
  ])("%s", (_, standing, starts) => {
    const { due } = clockRefresh(1, [{ ...idle, ...standing }], NOW);
    expect(due.length > 0).toBe(starts);
  });

  test("projects that were proven together are renewed apart, each before it is stale", () => {
    const starts = targets.map(
      (target) => clockRefresh(1, [{ ...idle, target, proven_at: NOW }], NOW).wake_at ?? "",
    );
    expect(new Set(starts.map((start) => start.slice(0, 13))).size).toBeGreaterThan(20);
    expect(starts.filter((start) => start >= daysAgo(-6.5))).toEqual([]);
  });
});
