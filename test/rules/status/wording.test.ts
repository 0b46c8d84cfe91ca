import { expect, it } from "vitest";
import { timeSpan } from "../../../src/rules/status/wording.js";

it.each([
  [999.4, "999 ms"],
  [1_000, "1 second"],
  [90_000, "1.5 minutes"],
  [7_200_000, "2 hours"],
  [604_800_000, "7 days"],
])("says %d ms as %s", (milliseconds, words) => {
  expect(timeSpan(milliseconds)).toBe(words);
});
