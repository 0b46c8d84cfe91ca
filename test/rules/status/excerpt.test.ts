import { expect, it } from "vitest";
import { logExcerpt } from "../../../src/rules/status/excerpt.js";

it("keeps a short log whole, as a terminal would show it", () => {
  const log = "\x1b[31mred\x1b[0m\r\n10%\r100%\n\n    at run (node:internal/main:1:2)\nbell\x07";

  expect(logExcerpt(log)).toBe("red\n100%\nbell");
});

it("finds the failure in the middle of a long log, and keeps the end", () => {
  const noise = "✓ handles an error\n".repeat(5_000);

  const excerpt = logExcerpt(`${noise}TypeError: x is null\n  at a.js:3\n${noise}Exit 1`);

  expect(excerpt).toMatch(/^…\n.*\nTypeError: x is null\n {2}at a.js:3\n.*…\n.*Exit 1$/s);
  expect(excerpt.length).toBeLessThan(3_100);
});

it("stays small for one endless line", () => {
  expect(logExcerpt("error ".repeat(1_000_000)).length).toBeLessThan(400);
});

const filler = (count: number) => Array.from({ length: count }, (_, index) => `step ${index}`);
const amid = (line: string) => logExcerpt([...filler(10), line, ...filler(600)].join("\n"));

it.each(["FAIL a.test.ts", "panic: nil map", "E   assert 1 == 2", "not ok 3 - adds", "npm ERR! 1"])(
  "keeps %j with the line before it and five after",
  (line) => {
    expect(amid(line).split("\n").slice(0, 9)).toEqual(["…", "step 9", line, ...filler(5), "…"]);
  },
);

it.each(["  ✓ reports an error", "test_error PASSED", "test on_error ... ok", "E is a constant"])(
  "takes %j for no trouble",
  (line) => {
    expect(amid(line)).not.toContain(line);
  },
);

it("keeps the last eight lines, however much trouble came before", () => {
  const log = `${"error: it broke\n".repeat(1_000)}${filler(9).join("\n")}`;

  expect(logExcerpt(log).split("\n").slice(-9)).toEqual(["…", ...filler(9).slice(1)]);
});

it("keeps a quiet log whole while it fits", () => {
  const log = filler(30).join("\n");

  expect(logExcerpt(log)).toBe(log);
});

it.each([
  ["x".repeat(300), "x".repeat(300)],
  ["x".repeat(301), `${"x".repeat(300)}…`],
  ["\x1b]8;;https://example.com\x07link\x1b]8;;\x07\x1b(B", "link"],
])("shows one line, case %#", (line, shown) => {
  expect(logExcerpt(line)).toBe(shown);
});
