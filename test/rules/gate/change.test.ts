import { describe, expect, it } from "vitest";
import { parseConfig } from "../../../src/model/config/parse.js";
import { compareChanges, plansDigest } from "../../../src/rules/gate/change/compare.js";
import { proposalOf } from "../../../src/rules/gate/change/proposal.js";
import { scanAddedLines, scanPatch } from "../../../src/rules/gate/change/secrets.js";
import { CONFIG, criterion, linked, policy } from "../../support/gate-facts.js";

describe("compareChanges", () => {
  /** `a:1` is the file a with blob 1, and `a:1x` the same but executable. */
  const tree = (files: string) =>
    files
      .split(" ")
      .map((file) => ({ path: file[0], sha: file[2], mode: file[3] ? "100755" : "100644" }));
  const earlier = { base: tree("a:1 b:1 d:1"), head: tree("a:2 b:1") };
  it.each([
    ["a:1 b:1 d:1", "a:2 b:1", null],
    ["a:1 b:5 c:1 d:1", "a:2 b:5 c:1", null],
    ["a:1 b:1 d:1", "a:3 b:1", ["content", "a"]],
    ["a:1 b:1 d:1", "a:2x b:1", ["mode", "a"]],
    ["a:1 b:1 d:1", "a:2 b:1x", ["path_added", "b"]],
    ["a:1 b:1 d:1", "a:2 b:1 c:1", ["path_added", "c"]],
    ["b:1 d:1", "a:2 b:1", ["base_changed_file", "a"]],
    ["a:1 b:1 d:1", "a:2 b:1 d:1", ["path_dropped", "d"]],
    ["a:1 b:1 d:1", "a:2 b:1 d:2", ["content", "d"]],
    ["a:4 b:1 d:1", "a:2 b:1", ["base_changed_file", "a"]],
    ["a:1x b:1 d:1", "a:2 b:1", ["base_changed_file", "a"]],
  ])("from %s to %s", (base, head, difference) => {
    expect(compareChanges(earlier, { base: tree(base), head: tree(head) })).toEqual(
      difference
        ? { kind: "differs", cause: difference[0], path: difference[1] }
        : { kind: "same" },
    );
  });
});

it("finds a change that adds a file the same as itself", () => {
  const change = { base: [], head: [{ path: "a", mode: "100644", sha: "1" }] };
  expect(compareChanges(change, change)).toEqual({ kind: "same" });
});

describe("plansDigest", () => {
  const digest = (...units) =>
    plansDigest(units.map((parts) => linked({ acceptance: [criterion("a")], ...parts }).unit));
  it.each([
    [{ acceptance: [criterion("a", { ticked: true })] }, true],
    [{ next_pointer: "Ship it" }, true],
    [{ scope: { may: ["**"] } }, false],
    [{ objective: "Other" }, false],
    [{ number: 4 }, false],
  ])("after %j is the same: %s", (edit, same) => {
    expect(digest(edit) === digest({})).toBe(same);
  });

  it("takes units in any order", () => {
    expect(digest({}, { number: 4 })).toBe(digest({ number: 4 }, {}));
  });
});

describe("proposalOf", () => {
  const parse = (endpoints: object[], project = {}) => {
    const vac_chains = [{ vac_id: "v", description: "d", endpoints }];
    return parseConfig(
      JSON.stringify({ projects: [{ project_id: "p", vac_chains, ...project }] }),
      { file: CONFIG },
    );
  };
  const [a, b] = ["a", "b"].map((endpoint_id) => ({ endpoint_id, check_method: "make" }));
  it.each([
    ["another order", parse([b, a]), [], []],
    ["another command", parse([{ ...a, check_method: "true" }, b]), ["a"], []],
    ["narrower paths", parse([{ ...a, paths: ["none"] }, b]), ["a"], []],
    ["another setup", parse([a, b], { setup: "npm ci" }), ["a", "b"], []],
    ["a rename", parse([a, { ...b, endpoint_id: "c" }]), ["c"], ["b"]],
    ["a paused project", parse([a, b], { state: "paused" }), [], ["a", "b"]],
    ["a deleted file", null, [], ["a", "b"]],
  ])("%s", (_, after, edited, removed) => {
    const found = proposalOf(parse([a, b]).config, after);
    expect(found.edited.map(({ endpoint }) => endpoint.endpoint_id)).toEqual(edited);
    expect(found).toMatchObject({
      removed_endpoint_ids: removed,
      errors: [],
      deleted: after === null,
    });
  });

  it("names the operators that it removes", () => {
    const { config } = parse([a]);
    const declaring = (...ids) => ({ ...config, operators: ids.map((op_id) => ({ op_id })) });
    const after = { config: declaring("Kept", "New"), errors: [] };
    expect(proposalOf(declaring("Kept", "Gone"), after).removed_op_ids).toEqual(["Gone"]);
    expect(proposalOf(null, after).removed_op_ids).toEqual([]);
  });

  it("gives a broken file's errors, and removes nothing", () => {
    expect(proposalOf(parse([a]).config, parse([{ ...a, severty: "low" }]))).toMatchObject({
      errors: [{ file: CONFIG, line: 1, message: expect.stringContaining("severity") }],
      deleted: false,
      edited: [],
      removed_endpoint_ids: [],
    });
  });
});

describe("searching added lines", () => {
  const TOKEN = `ghp_${"a1".repeat(18)}`;
  const { secrets } = policy();
  const lines = (findings) => findings.map(({ line }) => line);

  it.each([
    ["an added line", `@@ -1,2 +1,3 @@\n a\n-b\n+c\n+${TOKEN}`, [3]],
    ["a long hunk", `@@ -1,20 +1,21 @@\n+${TOKEN}`, [1]],
    ["a line with a dash or a backslash", `@@ -0,0 +1 @@\n+--token \\ ${TOKEN}`, [1]],
    ["a line that holds a hunk's header", `@@ -0,0 +1 @@\n+@@ -1 +9 @@ ${TOKEN}`, [1]],
    ["a removed or kept line", `@@ -1,2 +1 @@\n-${TOKEN}\n ${TOKEN}`, []],
    ["a second hunk", `@@ -1 +1 @@\n-a\n+b\n@@ -40 +50,2 @@ title\n x\n+${TOKEN}\r`, [51]],
    [
      "a line that looks like a header",
      `--- a/f\n+++ b/${TOKEN}\n@@ -0,0 +1 @@\n+++ ${TOKEN}`,
      [1],
    ],
    [
      "a file with no last line break",
      `@@ -1 +1,2 @@\n-a\n\\ No newline at end of file\n+a\n+${TOKEN}`,
      [2],
    ],
  ])("in a patch: %s", (_, patch, expected) => {
    expect(lines(scanPatch("f", patch, secrets))).toEqual(expected);
  });

  it.each([
    ["a new file", null, `a\n${TOKEN}`, [2]],
    ["a line that moved", `${TOKEN}\na`, `a\r\n${TOKEN}\r\n`, []],
    ["a second copy", TOKEN, `${TOKEN}\n${TOKEN}`, [2]],
    ["UTF-16", null, Buffer.from(`a\n${TOKEN}`, "utf16le").toString(), [2]],
  ])("in a whole file: %s", (_, before, after, expected) => {
    expect(lines(scanAddedLines("f", before, after, secrets))).toEqual(expected);
  });

  it("matches a team's pattern against the line as it is in the file", () => {
    const own = policy({ secrets: { patterns: ["^acme_[a-z]{8}$"] } }).secrets;
    expect(lines(scanPatch("f", "@@ -0,0 +1 @@\n+acme_abcdefgh\r", own))).toEqual([1]);
  });

  it("keeps the place and the rule, never the value", () => {
    expect(scanAddedLines("f", null, TOKEN, secrets)).toEqual([
      { path: "f", line: 1, rule: "github-token" },
    ]);
  });
});

it("quotes nothing of a shared file that a change names", () => {
  const leak = { file: "acme/private:values.yml", line: 3, message: "`db_host` is not a key" };
  const own = { file: ".github/proofgate.yml", line: 2, message: "`severty` is not a key" };
  const { errors } = proposalOf(null, { config: null, errors: [leak, own, leak] });
  expect(errors).toEqual([own, { file: leak.file, line: null, message: expect.any(String) }]);
  expect(JSON.stringify(errors)).not.toContain("db_host");
});
