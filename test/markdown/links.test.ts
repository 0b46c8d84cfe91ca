import { expect, it } from "vitest";
import { linkedIssues } from "../../src/markdown/links.js";

it.each([
  ["Closes #12", [[12, true]]],
  ["- FIXED: Acme/Wiki#3, #4", [[3, true]]],
  ["resolves https://example.com/acme/wiki/issues/5.", [[5, true]]],
  [
    "**Unit:** #2, #1\r\nfixes #2",
    [
      [1, false],
      [2, true],
    ],
  ],
  ["Closes other/repo#12, see #3, prefixes #4, fixes #5x", []],
  ["`Closes #1` <!-- Closes #2 -->\n```\nUnit: #3\n```\n> Closes #4", []],
])("reads the links in %j", (body, expected) => {
  expect(linkedIssues(body, "acme/wiki").map(Object.values)).toEqual(expected);
});
