import { describe, expect, test } from "vitest";
import { withNotes } from "../../../src/markdown/notes/codebase.js";
import { revertedCommits, revertedPulls } from "../../../src/markdown/notes/reverts.js";

test.each([
  ["revert-12-fix-queue", "", [12]],
  ["undo", "Reverts acme/app#12\r\n", [12]],
  ["undo", "Reverts #12, after whose merge `build` turned from PASS to FAIL.", [12]],
  ["undo", "This reverts #12 and #13. See #14.", [12, 13]],
  ["undo", "Reverts other/app#12", []],
  ["undo", "Nothing here reverts #12.\n\n> Reverts #13\n\n```\nReverts #14\n```", []],
])("a pull request from %s that says %j reverts %j", (head_ref, body, pulls) => {
  expect(revertedPulls({ head_ref, body }, "acme/app")).toEqual(pulls);
});

test("a commit reverts what git names in its message", () => {
  const [merge, other] = ["a".repeat(40), "b".repeat(40)];
  const message = `Revert "Merge"\n\nThis reverts commit ${merge}, reversing\nchanges made to ${other}.`;
  expect(revertedCommits(message)).toEqual([merge]);
  expect(revertedCommits("This reverts commit 65f3c34 (Renew, 2026-12-21).")).toEqual(["65f3c34"]);
});

describe("withNotes", () => {
  test.each([
    "# Ours\n\nKeep this.  ",
    "\ufeff# Ours\r\n\r\nKeep this.\r\n",
    "One\r\nTwo\nThree\rFour\n",
  ])("keeps every byte of %j", (own) => {
    const first = `${withNotes(own, "Old notes", "CODEBASE.md")}\nAnd this.\n`;
    const second = withNotes(first, "New notes", "CODEBASE.md");
    expect(second.startsWith(own) && second.endsWith("\nAnd this.\n")).toBe(true);
    expect(second.match(/\w+ notes/g)).toEqual(["New notes"]);
    expect(withNotes(second, "New notes", "CODEBASE.md")).toBe(second);
  });

  test.each([
    ["Old notes", "Old notes, and mine"],
    ["<!-- proofgate:end -->", "Mine"],
  ])("refuses a file in which %s became %s", (from, to) => {
    const edited = withNotes("", "Old notes", "CODEBASE.md").replace(from, to);
    expect(() => withNotes(edited, "New notes", "CODEBASE.md")).toThrow("left as it is");
  });
});
