import fc from "fast-check";
import { minimatch } from "minimatch";
import { describe, expect, it } from "vitest";
import { compileGlobs, globProblem } from "../../src/model/glob.js";
import { UserError } from "../../src/model/user-error.js";

describe("compileGlobs", () => {
  const folder = [
    ["src", "src/a.ts", "src/.hidden/b.ts"],
    ["srcs/a.ts", "lib/src/a.ts", "SRC/a.ts"],
  ];
  it.each([
    ...["src", "src/", "./src", "/src", " src "].map((glob) => [[glob], ...folder]),
    [["README.md"], ["README.md"], ["docs/README.md"]],
    [["*.pem"], ["a.pem", ".pem", "x/.y/a.pem", "a\n.pem"], ["a.pem.txt", "a.pem/b"]],
    [
      ["/*.md", "./*.txt"],
      ["a.md", "a.txt"],
      ["docs/a.md", "docs/a.txt"],
    ],
    [["src/*"], ["src/a", "src/.b"], ["src", "src/a/b"]],
    [["src/**"], ["src/a", "src/a/.b/c"], ["src", "srcs/a"]],
    [["packages/*/"], ["packages/a/b", "packages/a/b/c"], ["packages/a"]],
    [["**/fixtures"], ["fixtures", "a/fixtures/b"], ["a/fixtures2/b"]],
    [["*.{js,ts}"], ["a.js", "x/a.ts"], ["a.md"]],
    [["{src,lib}"], ["src/a", "lib/a"], ["x/src/a"]],
    [["src{,s}", "{,a}"], ["src/a", "srcs/a", "a"], ["b"]],
    [
      ["v?.txt", "log[0-9]", "n[!a]"],
      ["v😀.txt", "log1", "n."],
      ["v.txt", "logx", "na"],
    ],
    [["app/[id]/page.tsx"], ["app/[id]/page.tsx"], ["app/id/page.tsx"]],
    [["app/[...slug]", "(site)/a+b"], ["app/[...slug]/page.tsx", "(site)/a+b/c"], ["site/aab"]],
    [
      ["a\\*b", "#c"],
      ["a*b", "#c"],
      ["axb", "x/a*b"],
    ],
    [["**"], ["a", ".github/x"], []],
    [["."], ["a", "a/b"], []],
    [[], [], ["a"]],
    [["!docs"], [], ["a", "docs/a"]],
    [["src", "!src/gen"], ["src/a"], ["src/gen/a"]],
    [["!src/gen", "src"], ["src/a"], ["src/gen/a"]],
    [["src", "!src/gen", "src/gen/keep"], ["src/gen/keep"], ["src/gen/a"]],
  ])("%j matches %j, not %j", (globs, matching, others) => {
    expect([...matching, ...others].filter(compileGlobs(globs))).toEqual(matching);
  });

  it("refuses a faulty glob, which would otherwise match nothing unseen", () => {
    expect(() => compileGlobs(["src", "../x"])).toThrow(UserError);
  });

  it.each([
    [`${"*a".repeat(400)}*b?`, `${"a".repeat(4_000)}b`],
    [`${"**/a/".repeat(150)}b*c`, `${"a/".repeat(2_000)}bcd`],
    [`*${"[[:a:]".repeat(160)}`, "a".repeat(100)],
  ])("ends on a pattern that makes a regular expression blow up (%#)", (glob, path) => {
    expect(compileGlobs([glob])(path)).toBe(false);
  });

  const joined = (parts: string[], separator: string) =>
    fc
      .array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 })
      .map((all) => all.join(separator));
  const paths = joined(["a", "b", "ab", "ba", ".a", "a.b"], "/");

  it("agrees with minimatch on anchored wildcard patterns", () => {
    const folders = joined(["a", "b", "*", "**", "a*", "?", "[ab]", "[!a]*", "{a,b*}"], "/");
    const files = fc.constantFrom("*", "**", "*a", "a*b", "?", "*.{a,b}", "[a-b]*");
    fc.assert(
      fc.property(folders, files, paths, (start, end, path) => {
        const glob = `${start}/${end}`;
        expect(compileGlobs([glob])(path)).toBe(minimatch(path, glob, { dot: true }));
      }),
      { seed: 1, numRuns: 1_500 },
    );
  });

  it("excludes with ! exactly what it would include without", () => {
    fc.assert(
      fc.property(joined(["a", "b", "*", "**", "*a"], "/"), paths, (glob, path) => {
        expect(compileGlobs(["**", `!${glob}`])(path)).toBe(!compileGlobs([glob])(path));
      }),
      { seed: 2 },
    );
  });

  it("can use every pattern in which globProblem finds nothing", () => {
    const noise = fc.string({ unit: fc.constantFrom(..."ab*?[]{},!^-\\/.:()") });
    fc.assert(
      fc.property(noise, paths, (glob, path) => {
        fc.pre(globProblem(glob) === null);
        expect(compileGlobs([glob])(path)).toBeTypeOf("boolean");
      }),
      { seed: 3, numRuns: 2_000 },
    );
  });
});

describe("globProblem", () => {
  it.each([
    ["", "is empty"],
    ["!", "is empty"],
    ["a".repeat(1_001), "limit of 1000 characters"],
    ["{a,b}".repeat(20), "limit of 100 alternatives"],
    ["{".repeat(400), "limit of 20 pairs"],
    ["{1..999999999}", "limit of 100 alternatives"],
    ["a/{b,..}/c", "leaves the repository"],
    ["src\\lib", "use /"],
    ["a\nb", "line break"],
    ["src/@(a|b)", "extended pattern"],
  ])("refuses case %#", (glob, words) => {
    expect(globProblem(glob)).toContain(words);
  });
});
