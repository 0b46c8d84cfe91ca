import fc from "fast-check";
import { expect, test } from "vitest";
import { renderMarkdown } from "../../../src/sandbox/pages/markdown.js";

const render = (source) => renderMarkdown(source, "/org/repo");

test.each([
  ["| a |\n|--:|\n| b |", '<td style="text-align:right">b</td>'],
  ["- [x] done", '<input checked type="checkbox" disabled /> done'],
  ["- \\[x] text", "<li>[x] text</li>"],
  ["> [!WARNING]\n> Mind", '<blockquote class="warning">\n<p>Mind</p>'],
  ["<details><summary>a</summary>\n\n**b**\n\n</details>", "<strong>b</strong>"],
  ["see #12.", '<a class="reference" href="/org/repo/issues/12">#12</a>.'],
  ["other/repo#3", 'href="/other/repo/issues/3"'],
  ["a".repeat(40), "<code>aaaaaaa</code>"],
  ["www.example.com/a", '<a href="http://www.example.com/a">'],
  ["one\ntwo", "one<br />"],
  ["```mermaid\ngraph\n```", '<code class="language-mermaid">graph'],
])("renders %j", (source, html) => {
  expect(render(source)).toContain(html);
});

test.each([
  ["@admin", true],
  ["\\@admin", true],
  ["&#64;admin", true],
  ["<b>@org/team</b>", true],
  ["`@admin`", false],
  ["```\n@admin\n```", false],
  ["[@admin](https://example.com)", false],
  ["@\u200badmin", false],
  ["author@example.com", false],
  ["<!-- @admin -->", false],
])("%j mentions someone: %s", (source, mentions) => {
  expect(render(source).includes('class="mention"')).toBe(mentions);
});

test("a file name is not a link", () => {
  expect(render("deploy.md")).toBe("<p>deploy.md</p>\n");
});

test("no mix of markup lets a script, a handler or a form through", () => {
  const piece = fc.constantFrom(
    ...["<script>", "</script>", "<img src=x onerror=a>", "<form>", '<a href="javascript:a">'],
    ...["[a](javascript:a)", '<a title="', '">', "@admin", "#1", "`", "\n\n", "<", ">", "<code>"],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      const withoutTitles = render(pieces.join("")).replace(/ title="[^"]*"/g, "");
      expect(withoutTitles).not.toMatch(/<(script|form)|<[^>]*( onerror|"javascript:)/);
    }),
    { seed: 1, numRuns: 300 },
  );
});
