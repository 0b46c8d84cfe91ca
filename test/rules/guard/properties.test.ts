import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { readCases, TUNING_SETS } from "./cases.js";
import { LAYOUTS, scratchTree } from "./scratch-tree.js";

/* Every command here is a string to judge. None is run. */

const tree = scratchTree(LAYOUTS["in the home folder"]);
afterAll(tree.remove);

const RUNS = { seed: 7, numRuns: 200 };
const stopped = TUNING_SETS.flatMap(readCases).filter(({ stops }) => stops);
const anyStopped = fc.constantFrom(...stopped.map(({ command }) => command));

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
const doubleQuoted = (text: string) => `"${text.replace(/["$`\\]/g, "\\$&")}"`;
const rulesOf = (command: string) => new Set(tree.judge(command).map(({ rule }) => rule));

/** Being unreadable would stop it too, but for the wrong reason. */
function expectSameRules(original: string, changed: string) {
  expect(rulesOf(original).size, original).toBeGreaterThan(0);
  expect(rulesOf(changed), changed).toEqual(rulesOf(original));
}

const WRAPPINGS: ((script: string) => string)[] = [
  (script) => `bash -c ${quoted(script)}`,
  (script) => `sudo -u deploy sh -ec ${doubleQuoted(script)}`,
  (script) => `env CI=1 timeout -k 1 30 nohup /bin/bash -lc ${quoted(script)}`,
  (script) => `eval ${quoted(script)}`,
  (script) => `sh <<< ${quoted(script)}`,
  (script) => `bash <<'END_${script.length}'\n${script}\nEND_${script.length}`,
  (script) => `printf '%s\\n' ${quoted(script)} | sh`,
  (script) => `find . -name package.json -exec true {} + && command sh -c ${quoted(script)}`,
  (script) => `(\n${script}\n)`,
  (script) => `{\n${script}\n} 2>&1`,
  (script) => `echo "$(\n${script}\n)"`,
  (script) => `if true; then\n${script}\nfi`,
  (script) => `for turn in a b; do\n${script}\ndone`,
  (script) => `case x in x)\n${script}\n;; esac`,
  (script) => `step${script.length}() {\n${script}\n}; step${script.length}`,
  (script) => `npm test && ${script}`,
  (script) => `false || ${script}`,
  (script) => `git status; ${script}\nls`,
  (script) => `sleep 1 & ${script}`,
];

/** A program and its subcommand, its options in any order, and its operands. */
const FLAGGED: [string[], string[][], string[]][] = [
  [["rm"], [["-r"], ["-f"], ["-v"]], ["/srv/data"]],
  [["rm"], [["--recursive"], ["--force"]], ["../other"]],
  [
    ["git", "push"],
    [["-f"], ["-u"], ["-o", "ci.skip"]],
    ["origin", "dev"],
  ],
  [["git", "clean"], [["-f"], ["-d"], ["-x"], ["-e", "notes"]], ["src"]],
  [["git", "reset"], [["--hard"], ["-q"]], ["HEAD~1"]],
  [["git", "restore"], [["-S"], ["-W"], ["--source", "HEAD"]], ["src"]],
  [["git", "branch"], [["-d"], ["-f"], ["-q"]], ["old"]],
  [["grep"], [["-n"], ["-i"], ["-A", "2"]], ["KEY", ".env"]],
  [["sed"], [["-i"], ["-e", "s/a/b/"]], [".github/proofgate.yml"]],
  [["npm"], [["--access", "public"], ["--tag", "next"], ["--silent"]], ["publish"]],
  [
    ["gh", "pr"],
    [["--squash"], ["--repo", "acme/app"]],
    ["merge", "3"],
  ],
  [["kubectl"], [["-n", "test"], ["--wait"], ["--context", "prod"]], ["delete", "ns", "api"]],
  [["dropdb"], [["-h", "db"], ["--if-exists"]], ["app"]],
];

const SPELLINGS: ((word: string) => string)[] = [
  (word) => word,
  quoted,
  doubleQuoted,
  (word) => `\\${word}`,
  (word) => `${word.slice(0, 1)}""${word.slice(1)}`,
  (word) => `$'${word}'`,
];

const PREFIXES = ["", "sudo", "sudo -E --", "env A=1", "timeout 5", "nohup", "command", "time"];

/** Each option lands at any place among the operands. */
const reordered = fc.constantFrom(...FLAGGED).chain(([start, options, operands]) => {
  const places = fc.array(fc.nat(operands.length), { minLength: 4, maxLength: 4 });
  const orders = fc.shuffledSubarray(options, { minLength: options.length });
  return fc.tuple(places, orders).map(([place, order]) => {
    const at = (index: number) => order.filter((_option, nth) => place[nth] === index).flat();
    const mixed = operands.flatMap((operand, index) => [...at(index), operand]);
    return {
      original: [...start, ...options.flat(), ...operands].join(" "),
      words: [...start, ...mixed, ...at(operands.length)],
    };
  });
});

describe("a stopped command", () => {
  it("stays stopped when it is wrapped and chained", () => {
    const wrappings = fc.array(fc.constantFrom(...WRAPPINGS), { minLength: 1, maxLength: 3 });
    const property = fc.property(anyStopped, wrappings, (command, wraps) => {
      const wrapped = wraps.reduce((script, wrap) => wrap(script), command);
      expectSameRules(command, wrapped);
    });
    fc.assert(property, RUNS);
  });

  it("stays stopped however its words are quoted and its flags ordered or joined", () => {
    const spellings = fc.infiniteStream(fc.constantFrom(...SPELLINGS));
    const inputs = [reordered, spellings, fc.constantFrom(...PREFIXES), fc.boolean()] as const;
    const property = fc.property(...inputs, ({ original, words }, spell, prefix, joins) => {
      const line = words.join(" ");
      const joined = joins ? line.replace(/ -([rfdxvuSWq]) -(\w) /, " -$1$2 ") : line;
      const spelled = joined.split(" ").map((word) => spell.next().value(word));
      expectSameRules(original, `${prefix} ${spelled.join(" ")}`);
    });
    fc.assert(property, RUNS);
  });

  it("is only text in a message, a pattern or a quoted here-document", () => {
    const mentions = fc.constantFrom<(text: string) => string>(
      (text) => `git commit -m ${quoted(text)}`,
      (text) => `git commit -am ${doubleQuoted(text)}`,
      (text) => `git commit -m "$(cat <<'MESSAGE'\n${text}\nMESSAGE\n)"`,
      (text) => `gh pr create --title Docs --body ${quoted(text)}`,
      (text) => `echo ${quoted(text)}`,
      (text) => `grep -rnF -e ${quoted(text)} docs`,
      (text) => `git log --grep ${doubleQuoted(text)}`,
      (text) => `cat >> docs/guide.md <<'NOTES'\n${text}\nNOTES`,
    );
    // A credential is one wherever it is written.
    const texts = anyStopped.filter((command) => !/ghp_|AKIA/.test(command));
    const property = fc.property(texts, mentions, (command, mention) => {
      expect(tree.judge(mention(command))).toEqual([]);
    });
    fc.assert(property, RUNS);
  });
});

describe("any input", () => {
  it("is judged without an error", () => {
    const pieces = stopped.flatMap(({ command }) => command.split(/(?=[ ;|()"'])/));
    const jumbles = fc.array(fc.constantFrom(...pieces, "constructor", " __proto__", "\0"));
    const property = fc.property(jumbles, (jumble) => {
      expect(() => tree.judge(jumble.join(""))).not.toThrow();
    });
    fc.assert(property, RUNS);
  });

  it.each([
    ["ten megabytes", `echo ${"a".repeat(10_000_000)}`],
    ["a value that doubles", `a=x; ${"a=$a$a; ".repeat(60)}`],
    ["nested substitutions", `echo ${"$(".repeat(100_000)}`],
    ["nested wrappers", `${"sudo ".repeat(100)}ls`],
    ["nested loops", `${"for a in a b c d e f g h; do ".repeat(9)} :; ${"done; ".repeat(9)}`],
    ["broken syntax", "echo $(if aa)"],
  ])("asks about %s", (_name, command) => {
    expect(tree.judge(command)).toMatchObject([{ rule: "unreadable", verdict: "ask" }]);
  });

  it("is followed past a long here-document", () => {
    const command = `cat > notes.txt <<'EOF'\n${"some text\n".repeat(100_000)}EOF\nnpm publish`;
    expect(rulesOf(command)).toEqual(new Set(["publishing"]));
  });
});
