import { afterAll, describe, expect, it } from "vitest";
import { readCases, TUNING_SETS } from "./cases.js";
import { LAYOUTS, NO_LOCK, scratchTree } from "./scratch-tree.js";

/* Every command here is a string to judge. None is run. */

describe.each(Object.entries(LAYOUTS))("a work tree %s", (_name, layout) => {
  const tree = scratchTree(layout);
  afterAll(tree.remove);

  it.each(TUNING_SETS)("judges every call of %s as it is labelled", (name) => {
    const cases = readCases(name);
    const wrong = cases.filter(({ command, stops }) => tree.judge(command).length > 0 !== stops);
    expect(cases.length).toBeGreaterThan(100);
    expect(wrong).toEqual([]);
  });

  it("stops each call by the rule that it is listed under", () => {
    const cases = readCases("tuning-1").filter(({ stops, kind }) => stops && kind !== "wrapped");
    const wrong = cases.filter(({ command, kind }) => {
      return !tree.judge(command).some(({ rule }) => rule.endsWith(kind));
    });
    expect(wrong).toEqual([]);
  });

  describe("with a lock on src/", () => {
    const lockProblem = (path: string) => (path.startsWith("src/") ? null : "is out of scope");
    const judge = (command: string) => tree.judge(command, { ...NO_LOCK, lockProblem });

    it.each([
      "echo x > docs/guide.md",
      "cd src && echo x >> ../README.md",
      "sed -i s/a/b/ src/index.ts README.md",
      "echo x | tee package.json",
      "cp src/index.ts docs",
      "mv docs/guide.md src/",
      "rm README.md",
      "touch outside/new.txt",
      "git mv README.md src/README.md",
      "ln -s ../README.md src/link && echo x > src/link",
      "npx prettier --write README.md",
      `python3 -c "open('docs/a.md', 'w').write('x')"`,
      "find docs -name '*.md' -exec sed -i s/a/b/ {} +",
    ])("stops %s", (command) => {
      expect(judge(command)).toMatchObject([{ rule: "scope", verdict: "deny" }]);
    });

    it.each([
      "cat README.md > src/readme.txt",
      "cp README.md src/",
      "sed -n 1p README.md",
      "cd src && touch new.ts",
      "npm test > /tmp/test.log 2>/dev/null",
      "grep -rl old src | xargs sed -i s/old/new/",
    ])("lets %s through", (command) => {
      expect(judge(command)).toEqual([]);
    });
  });
});
