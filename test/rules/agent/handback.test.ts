import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import type { ChangedFile } from "../../../src/model/agent/handback.js";
import { decideHandback } from "../../../src/rules/agent/handback/decide.js";
import { editsOf, inspectEdit } from "../../../src/rules/agent/handback/edits.js";
import type { HandbackFacts } from "../../../src/rules/agent/handback/facts.js";
import { scanSuppressions } from "../../../src/rules/agent/handback/suppressions.js";

const TOKEN = `ghp_${"a1".repeat(18)}`;
const blobOf = (text: string) =>
  createHash("sha1").update(`blob ${text.length}\0${text}`).digest("hex");

const OLD = { "src/a.ts": "a", "src/key.txt": TOKEN, "src/deep/ca.pem": "ca", "lib/b.ts": "b" };
const tree = [
  ...Object.entries(OLD).map(([path, text]) => ({ path, mode: "100644", sha: blobOf(text) })),
  { path: "src/vendor", mode: "160000", sha: blobOf("") },
];

/** A null path removes `from`. */
type Change = {
  path: string | null;
  text?: string;
  mode?: "100644" | "100755" | "120000" | "160000";
  from?: string;
};

function factsOf(changes: Change[], more: Partial<HandbackFacts> = {}): HandbackFacts {
  const contents = new Map(
    changes.map(({ text = "new" }, index) => [String(index), Buffer.from(text)]),
  );
  const files = changes.map(({ path, mode = "100644", from }, index): ChangedFile => {
    const content = { path: String(index), bytes: 0, sha256: "" };
    return {
      before: from === undefined ? null : { path: from, mode: "100644", blob: "a claim" },
      after: path === null ? null : { path, mode, blob: "a claim", content, added_lines: [] },
    };
  });
  const edits = editsOf(files, contents, tree).map((edit) => {
    const before = Object.values(OLD).find((text) => blobOf(text) === edit.old_blob) ?? null;
    return inspectEdit(edit, before, { allow: [], patterns: [] }).facts;
  });
  return {
    unit: { number: 1, scope: { must: [], may: ["**", "!lib"], forbidden: ["src/locked"] } },
    forbidden: ["**/*.pem"],
    secrets_allow: ["src/fixtures"],
    ending: "finished",
    problem: null,
    claim: { status: "complete", blocker_code: "none", asks: false },
    result_problems: [],
    withheld: null,
    edits,
    redoing: false,
    unproposed_work: false,
    ...more,
  };
}

const link = (path: string, text: string): Change => ({ path, text, mode: "120000" });
const each = (code: string, paths: string[]) =>
  paths.map((path): [string, Change] => [code, { path }]);

describe("decideHandback", () => {
  it.each<[string, Change]>([
    ["scope_violation", { path: "lib/b.ts" }],
    ["scope_violation", { path: "src/b.ts", from: "lib/b.ts" }],
    ["scope_violation", { path: null, from: "lib/b.ts" }],
    ...each("scope_forbidden", ["src/locked/x", "src/new.pem"]),
    ...each("protected_path", [
      ".github/workflows/proofgate-agent.yml",
      ".GitHub/Workflows./ci.yml",
      ".github/actions/proofgate/dist/index.js",
      ".github/proofgate.yaml",
      "CODEOWNERS",
      "src/.claude/settings.local.json",
      "src/.gemini/hooks/x",
      ".proofgate/guard/lock.json",
      ".gitmodules",
      ".agent_result.md",
    ]),
    ["protected_path", link(".claude", "src")],
    ...each("unsafe_path", [
      ".git/config",
      "src/.GIT/x",
      "src/git~1/x",
      "src/.g\u200cit /x",
      "../x",
      "/x",
      "src//x",
      "src\\x",
      "a\nb",
    ]),
    ...["/etc/passwd", "../../x", "deep/../../..", "../.git/config", "C:/x", ""].map(
      (target): [string, Change] => ["link_leaves_tree", link("src/l", target)],
    ),
    ["submodule", { path: "src/new", mode: "160000" }],
    ["submodule", { path: null, from: "src/vendor" }],
    ["secret_in_diff", { path: "src/a.ts", text: `a\n${TOKEN}` }],
    ["secret_in_diff", { path: "src/utf16", text: [...TOKEN].join("\0") }],
    ["secret_in_diff", { path: `src/fixtures/${TOKEN}` }],
    // A file in a folder's place would delete all that the folder holds, unlisted.
    ...each("change_unknown", ["src/deep", "src/a.ts/x", "src/vendor/x"]),
    ["change_unknown", { path: null, from: "src/deep" }],
  ])("refuses the whole change for %s: %j", (code, change) => {
    const facts = factsOf([{ path: "src/fine.ts" }, change]);
    expect(decideHandback(facts)).toMatchObject({
      outcome: "refused",
      reason_codes: [code],
      actions: [],
    });
    expect(JSON.stringify([facts, decideHandback(facts)])).not.toContain(TOKEN);
  });

  it.each<Change[]>([
    [{ path: "src/a.ts", text: "a", mode: "100755" }],
    [link("src/deep/l", "../../lib/b.ts")],
    [{ path: "src/key.txt", text: `${TOKEN}\nmore` }],
    [{ path: "src/fixtures/key", text: TOKEN }],
    [{ path: ".github/ISSUE_TEMPLATE/bug.yml" }, { path: ".gitignore" }],
    [{ path: null, from: "src/a.ts" }, { path: "src/a.ts/index.ts" }],
  ])("commits and proposes %j", (...changes) => {
    expect(decideHandback(factsOf(changes)).actions).toEqual([
      { type: "commit" },
      { type: "open_pull" },
    ]);
  });

  const claim = (status: "partial" | "blocked" | "complete", asks = false) => ({
    claim: { status, blocker_code: "none" as const, asks },
  });

  it.each<[string, Partial<HandbackFacts>, string[]]>([
    ["partial", claim("partial"), ["commit"]],
    ["partial", { ending: "failed" }, ["commit"]],
    ["partial", { ...claim("partial"), redoing: true }, []],
    ["blocked", claim("blocked"), ["commit"]],
    ["question", claim("complete", true), ["commit"]],
    ["invalid_result", { claim: null }, []],
    ["timed_out", { ending: "timed_out" }, []],
    ["timed_out", { ending: "turn_limit", claim: null }, []],
    ["quota", { ending: "quota" }, []],
    ["refused", { ending: "unguarded" }, []],
    ["refused", { edits: null }, []],
    ["refused", { withheld: { code: "holds_key", message: "It holds a key." } }, []],
    [
      "refused",
      factsOf(Array.from({ length: 1_001 }, (_, index) => ({ path: `src/${index}` }))),
      [],
    ],
    ["no_change", factsOf([{ path: "src/a.ts", text: "a" }]), []],
    ["committed", { edits: [], unproposed_work: true }, ["open_pull"]],
  ])("ends as %s (%#)", (outcome, more, actions) => {
    const decision = decideHandback(factsOf([{ path: "src/fine.ts" }], more));
    expect([decision.outcome, decision.actions.map(({ type }) => type)]).toEqual([
      outcome,
      actions,
    ]);
  });
});

describe("scanSuppressions", () => {
  it.each([
    ["// eslint-disable-next-line no-console", ["lint"]],
    ["import os  # noqa: F401", ["lint"]],
    ["#[allow(dead_code)]", ["lint"]],
    ["x = f()  # type: ignore[arg-type]", ["type"]],
    ["// @ts-expect-error", ["type"]],
    ["describe.only('x', () => {", ["skipped_test"]],
    ["@pytest.mark.skipif(True)", ["skipped_test"]],
    ['t.Skip("later")', ["skipped_test"]],
    ["process.exit(1); items.skip(2)", []],
  ])("finds in %j: %j", (line, kinds) => {
    expect(scanSuppressions("src/a", "old", `old\n${line}`).map(({ kind }) => kind)).toEqual(kinds);
    expect(scanSuppressions("src/a", line, `new\n${line}`)).toEqual([]);
  });
});
