import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  approveForm,
  unknownTimeRefusal,
  unsettledRefusal,
  valueWhenWritten,
} from "../../../src/rules/commands/approve.js";
import { EARLIER, HEAD } from "../../support/gate-facts.js";
import { second } from "../../support/said.js";

const INSTEAD = "`/approve a1b2c3d`";
const formOf = (argument: string) => approveForm({ name: "approve", argument, body: "" }, HEAD);

describe("approveForm", () => {
  it.each([
    ["", "bare"],
    ["Cancel", "cancel"],
    ["a1b2c3d", "named"],
    ["A1B2C3D", "named"],
    ["`a1b2c3d`", "named"],
    [HEAD, "named"],
  ])("reads %j as %s", (argument, kind) => {
    expect(formOf(argument)).toEqual({ kind });
  });

  it.each([
    ["once the tests pass", "Only a commit"],
    ["a1b2c3d once the tests pass", "Only a commit"],
    ["not a1b2c3d", "Only a commit"],
    ["a1b2c3", "Only a commit"],
    ["``", "Only a commit"],
    [EARLIER, "not the head"],
    [HEAD.slice(1), "not the head"],
    [`${HEAD}0`, "not the head"],
  ])("refuses %j, and gives the command to use", (argument, cause) => {
    expect(formOf(argument)).toEqual({ kind: "refused", why: expect.stringContaining(cause) });
    expect(formOf(argument)).toMatchObject({ why: expect.stringContaining(INSTEAD) });
  });

  it("asks for the whole commit when an earlier head starts the same way", () => {
    const twin = `${HEAD.slice(0, -1)}f`;
    const formAfter = (argument: string, earlier: string[]) =>
      approveForm({ name: "approve", argument, body: "" }, HEAD, earlier);
    expect(formAfter("a1b2c3d", [EARLIER, twin])).toEqual({
      kind: "refused",
      why: expect.stringContaining(`/approve ${HEAD}`),
    });
    expect(formAfter(HEAD, [EARLIER, twin]).kind).toBe("named");
    expect(formAfter("a1b2c3d", [EARLIER, HEAD]).kind).toBe("named");
  });

  it("never approves when any words follow the commit", () => {
    const words = fc.string({ minLength: 1 }).filter((text) => /[^`\s]/.test(text));
    fc.assert(
      fc.property(words, (text) => formOf(`a1b2c3d ${text}`).kind === "refused"),
      { seed: 1, numRuns: 100 },
    );
  });
});

it("gives the command to use when a bare approval can't be placed", () => {
  expect(unknownTimeRefusal(HEAD)).toContain(INSTEAD);
  expect(unsettledRefusal(HEAD, 30)).toContain(INSTEAD);
  expect(unsettledRefusal(HEAD, 30)).toContain("30 seconds");
});

it.each([
  ["it never changed", null, null, "new"],
  ["it changed before", "old", 9, "new"],
  ["it changed after", "old", 11, null],
  ["it changed after, and was never seen", null, 11, null],
  ["it changed within that second", "old", 10, null],
  ["it was made within that second", null, 10, "new"],
  ["a later edit left it as it was seen", "new", 11, "new"],
])("what a command of second 10 spoke of, when %s", (_, seen, changed, value) => {
  const changed_at = changed === null ? null : second(changed);
  expect(valueWhenWritten({ present: "new", seen, changed_at }, second(10))).toBe(value);
});
