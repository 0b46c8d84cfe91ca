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
