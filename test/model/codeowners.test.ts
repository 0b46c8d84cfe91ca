import { describe, expect, it } from "vitest";
import { codeownersProblems, ownersOf, parseCodeowners } from "../../src/model/codeowners.js";

describe("parseCodeowners", () => {
  it("reads owners and skips comments and bad lines", () => {
    const lines = [
      "\uFEFF* @admin",
      "# a comment",
      "docs/\t@acme/docs  docs@example.com # inline",
      "my\\ files @author",
      "!negated @author",
      "\\#hash @author",
      "src reviewer",
      "/vendor",
    ];

    expect(parseCodeowners(lines.join("\r\n"))).toEqual([
      { pattern: "*", owners: ["@admin"] },
      { pattern: "docs/", owners: ["@acme/docs", "docs@example.com"] },
      { pattern: "my\\ files", owners: ["@author"] },
      { pattern: "/vendor", owners: [] },
    ]);
  });

  it("ignores a file of 3 MB, as GitHub does", () => {
    expect(parseCodeowners(`* @admin\n${"#".repeat(3 * 1024 * 1024)}`)).toEqual([]);
  });
});

it.each([
  ["\uFEFF# Ours\r\n\r\n*\u00a0@Admin\r/vendor\nmy\\ files @author", null],
  ["# Ours\r\n\r\n* @admin, @author", 'line 3: "@admin," is no owner'],
  ["Code owners\n* @admin", 'line 1: "owners" is no owner'],
  ["!docs @admin", "can't start with !"],
  ["./docs/ @admin", "Start it with / alone"],
  ["src\\app @admin", "a backslash between names"],
  ["*\0 \0@\0a", "Save it as UTF-8"],
])("names what has no effect in %j", (text, cause) => {
  expect(codeownersProblems(text)).toEqual(cause ? [expect.stringContaining(cause)] : []);
});

describe("ownersOf", () => {
  it.each([
    ["*", ["a", ".x/b"], []],
    ["*.js", ["a.js", "x/a.js"], ["a.JS"]],
    ["docs/*", ["docs/a.md"], ["docs/x/a.md", "x/docs/a.md"]],
    ["apps/", ["apps/a", "x/apps/y/a"], ["apps"]],
    ["apps", ["apps", "x/apps/a"], ["apps2"]],
    ["/docs/", ["docs/x/a"], ["x/docs/a"]],
    ["**/logs", ["logs/a", "x/logs/y/a"], ["logs2/a"]],
    ["my\\ files", ["my files/a"], ["my"]],
    ["/app/[id]", ["app/[id]/a"], ["app/i/a"]],
    ["*.{a,b}", ["x.{a,b}"], ["x.a"]],
  ])("%s owns %j, not %j", (pattern, owned, others) => {
    const owners = ownersOf(parseCodeowners(`${pattern} @admin`));

    expect([...owned, ...others].filter((path) => owners(path).length > 0)).toEqual(owned);
  });

  it("lets the last match win, even one that clears ownership", () => {
    const owners = ownersOf(parseCodeowners("* @admin\n/src @author\n/src/vendor"));

    expect(["a", "src/a", "src/vendor/a"].map(owners)).toEqual([["@admin"], ["@author"], []]);
  });
});
