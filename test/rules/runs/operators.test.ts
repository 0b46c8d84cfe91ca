import { expect, it } from "vitest";
import { chooseRun } from "../../../src/rules/runs/operators.js";
import { BUILD, target } from "../../support/gate-facts.js";

const ENDPOINTS = [
  BUILD,
  target("build", { check_method: "make" }),
  target("Site-Up", { check_method: { http: "https://example.com" } }),
  target("looks", { check_method: { manual: "Look at it" } }),
  target("ci", { check_method: { github_check: "CI" } }),
];

it.each([
  ["", null],
  ["runsmoke", null],
  ["BUILD", "build"],
  ["`site-up`", "Site-Up"],
  ["RunSmoke \t build", "build"],
])("reads /run %s", (argument, endpoint_id) => {
  expect(chooseRun(argument, ENDPOINTS)).toEqual({ operator: "RunSmoke", endpoint_id });
});

it.each([
  ["biuld", "biuld"],
  ["looks", "looks"],
  ["RunSmoke ci", "ci"],
  ["build again", "again"],
])("names the word of /run %s that it can't run, and what it can", (argument, unknown) => {
  expect(chooseRun(argument, ENDPOINTS)).toEqual({ unknown, endpoint_ids: ["build", "Site-Up"] });
});
