import { expect, it } from "vitest";
import { isRunnable } from "../../../src/rules/runs/operators.js";
import { target } from "../../support/gate-facts.js";

it.each([
  ["make", true],
  [{ http: "https://example.com" }, true],
  [{ manual: "Look at it" }, false],
  [{ github_check: "CI" }, false],
  [null, false],
])("the Action can run %j: %s", (check_method, expected) => {
  expect(isRunnable(target("build", { check_method }).endpoint)).toBe(expected);
});
