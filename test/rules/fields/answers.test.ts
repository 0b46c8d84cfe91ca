import { expect, it } from "vitest";
import { isNoAnswer, isPlaceholder } from "../../../src/rules/fields/answers.js";

it.each([
  [" \n", true],
  [" - ", true],
  ["_No response_", true],
  ["NA", true],
  ["Nothing.", true],
  ["none/**", false],
  ["2 or none, 0nothing", false],
])("takes %j for no answer: %s", (value, expected) => {
  expect(isNoAnswer(value)).toBe(expected);
});

it.each([
  "TODO",
  "To -- do",
  "revisit",
  "Will do this later",
  "Fix it",
  "- <a possible cause>",
  "12.  [x]TBD",
  "* [ ] later",
])("takes %j for a placeholder", (value) => {
  expect(isPlaceholder(value)).toBe(true);
});

it.each([
  "Replace the TBD in the guide",
  "See the runbook",
  "Find the leak and fix it",
  "Fix it in the parser",
  "Escape <script>",
  "<script> is escaped",
  "<https://example.com/notes>",
  `TBD is what the guide says today. ${"It must name an owner. ".repeat(10)}`,
])("takes %j for an answer", (value) => {
  expect(isPlaceholder(value)).toBe(false);
});
