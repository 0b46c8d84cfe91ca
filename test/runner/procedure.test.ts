import { describe, expect, test } from "vitest";
import { commit, folderWith, git, planOf, repositoryWith, runIn, writeFiles } from "./support.js";

describe("an operator's steps", () => {
  const run = (parts: Record<string, string>, timebox_minutes = 1) => {
    const endpoints = Object.entries(parts).map(([id, run]) => ({
      endpoint_id: id,
      check_method: run,
    }));
    const procedure = { kind: "steps" as const, timebox_minutes, env: {}, prerequisites: [] };
    return runIn(folderWith(), planOf(endpoints, { procedure }));
  };

  test("a failed step stops the steps, and the acceptance checks still run", async () => {
    const { codes } = await run({
      "step-1": "false",
      "step-2": "touch x",
      "check-1": "test ! -e x",
    });
    expect(codes).toEqual([["check_failed"], ["not_runnable"], []]);
  });

  test("a failed precondition stops everything", async () => {
    const { codes } = await run({ "precondition-1": "false", "check-1": "true" });
    expect(codes).toEqual([["check_failed"], ["not_runnable"]]);
  });

  test("one timebox covers steps and checks", async () => {
    const { codes } = await run({ "step-1": "sleep 600", "check-1": "true" }, 0.02);
    expect(codes).toEqual([["timeout"], ["not_runnable"]]);
  });
});

test("a bisect with no known pass goes back, and into the branch that a merge brought", async () => {
  const root = repositoryWith({ "a.txt": "a" });
  git(root, "branch", "-M", "main");
  git(root, "checkout", "-qb", "side");
  writeFiles(root, { broken: "" });
  const planted = commit(root);
  commit(root);
  git(root, "checkout", "-q", "main");
  writeFiles(root, { "b.txt": "b" });
  commit(root);
  git(root, "merge", "-q", "--no-ff", "side", "-m", "Merge");
  const head = commit(root);
  const procedure = { kind: "bisect" as const, timebox_minutes: 5, good: "--no-such-commit" };

  const plan = planOf([{ check_method: "test ! -e broken" }], { commit: head, procedure });
  const { manifest } = await runIn(root, plan);

  expect(manifest.predicate.bisection).toMatchObject({
    ending: "found",
    suspects: [{ commit: planted }],
    unknown_good: "--no-such-commit",
  });
  expect(git(root, "rev-parse", "HEAD")).toBe(head);
});
