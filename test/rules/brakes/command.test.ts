import { expect, it } from "vitest";
import { readSwitchCommand } from "../../../src/rules/brakes/command.js";

it.each([
  ["pause", "", [4], [4], null],
  ["pause", "", [], null, null],
  ["pause", "it loops", [4, 5], [4, 5], "it loops"],
  ["pause", "reports are wrong", [4], [4], "reports are wrong"],
  ["pause", "Repo: the key leaked", [4], null, "the key leaked"],
  ["pause", "all agents", [4], null, "agents"],
  ["resume", "repository", [4], null, null],
  ["resume", "all", [4], null, null],
  ["resume", "all good now", [4], [4], "all good now"],
] as const)("/%s %s, about %j", (kind, argument, about, units, reason) => {
  expect(readSwitchCommand(kind, argument, about)).toEqual({ units, reason });
});
