import { expect, it } from "vitest";
import { listOf, prose, quote, sentence } from "../../../src/rules/gate/words.js";

it.each([
  ["one\r\n\ttwo", 20, "one two"],
  ["a\x1b[2Jb\u202ec", 20, "a\ufffd[2Jb\ufffdc"],
  ["12345", 5, "12345"],
  ["123456", 5, "1234…"],
  ["123😀5", 5, "123…"],
])("puts %j on one harmless line of %i at most", (text, max, line) => {
  expect(prose(text, max)).toBe(line);
});

it.each([
  [" See a.md \n", "See a.md."],
  ["Why?", "Why?"],
])("ends %j as a sentence", (text, expected) => {
  expect(sentence(text)).toBe(expected);
});

it("quotes a value so that it can't end its quotation, or run on", () => {
  expect(quote("a` @team `b")).toBe("`a' @team 'b`");
  expect(quote("x".repeat(1000))).toHaveLength(202);
});

it.each([
  ["a", "a"],
  ["ab", "a and b"],
  ["abcde", "a, b, c, d and e"],
  ["abcdefg", "a, b, c, d, e and 2 more"],
])("lists %s as %s", (letters, expected) => {
  expect(listOf([...letters])).toBe(expected);
});
