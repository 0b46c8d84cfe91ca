import { describe, expect, it } from "vitest";
import { evidenceKey, pinnedDigest } from "../../../src/rules/runs/keys.js";
import { BUILD, target } from "../../support/gate-facts.js";

describe("evidenceKey", () => {
  const parts = { tree: "tree-1", pinned_digest: "pins-1", workflow_blob: "workflow-1" };
  const key = evidenceKey(BUILD, parts);

  it("is the same for the same files and definition", () => {
    expect(evidenceKey(target("build"), { ...parts })).toBe(key);
  });

  it.each([
    ["tree", BUILD, { tree: "tree-2" }],
    ["pinned file", BUILD, { pinned_digest: "pins-2" }],
    ["workflow file", BUILD, { workflow_blob: "workflow-2" }],
    ["command", target("build", { check_method: "make" }), {}],
    ["expected artifact", target("build", { artifacts_expected: ["site"] }), {}],
    ["setup", { ...BUILD, setup: "npm ci" }, {}],
    ["endpoint with the same command", target("site", { check_method: "npm run build" }), {}],
  ])("differs for another %s", (_, of, changed) => {
    expect(evidenceKey(of, { ...parts, ...changed })).not.toBe(key);
  });
});

describe("pinnedDigest", () => {
  const judge = { path: "checks/links.mjs", mode: "100644", sha: "1" };
  const rules = { path: "checks/rules.json", mode: "100644", sha: "2" };
  const page = { path: "docs/index.md", mode: "100644", sha: "3" };
  const digest = pinnedDigest([judge, rules, page], ["checks"]);

  it.each([
    ["the order of the tree", [page, rules, judge], true],
    ["a file that is not pinned", [judge, rules, { ...page, sha: "4" }], true],
    ["a pinned file's content", [{ ...judge, sha: "4" }, rules], false],
    ["a pinned file's mode", [{ ...judge, mode: "100755" }, rules], false],
    ["a pinned file's name", [{ ...judge, path: "checks/other.mjs" }, rules], false],
    ["the number of pinned files", [judge], false],
  ])("after a change of %s", (_, tree, same) => {
    expect(pinnedDigest(tree, ["checks"]) === digest).toBe(same);
  });
});
