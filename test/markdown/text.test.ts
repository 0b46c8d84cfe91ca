import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clip, code, codeBlock, details, link, table, text } from "../../src/markdown/text.js";
import { ACTS_ON_GITHUB, hostileText, proseOf, renderer, tokensOf } from "../support/rendered.js";

const RUNS = { seed: 1, numRuns: 400 };
const typesOf = (markdown) => tokensOf(markdown).map((token) => token.type);
const squeezed = (value) => value.replaceAll("\u200b", "").replace(/\s+/g, " ").trim();

describe("text", () => {
  it.each([
    "endpoint_failed in docs/a.md",
    "Done (exit 1): it's 50% slower, R&D says so!",
    "--flag at 12:30:45, a -> b, 3 < 4, C:\\Users",
    "1.5 is issue # 3",
  ])("leaves %j as typed", (sentence) => {
    expect(text(sentence)).toBe(sentence);
  });

  it("renders as the same words, with nothing that acts", () => {
    const property = fc.property(hostileText, (value) => {
      const markdown = text(value);
      expect(typesOf(markdown).filter((type) => !/^(paragraph_|text$)/.test(type))).toEqual([]);
      expect(squeezed(proseOf(markdown))).toBe(squeezed(value));
      expect(proseOf(markdown)).not.toMatch(ACTS_ON_GITHUB);
      expect(markdown).not.toMatch(/^\/|\n|<!--/);
    });
    fc.assert(property, RUNS);
  });

  it("shows hidden characters and drops terminal colours", () => {
    expect(text("a\u202eb\0\ud800 \u001b[31mred")).toBe("a‹U+202E›b‹U+0000›‹U+D800› red");
  });
});

describe("containers", () => {
  it("keeps a table's shape whatever its cells hold", () => {
    const property = fc.property(hostileText, hostileText, (a, b) => {
      const cells = [text(a), code(b), link(a, `https://example.com/${b}`), "end"];
      const markdown = table(["a", "b", "c", "d"], [cells]);
      const types = typesOf(markdown);
      expect(renderer.render(markdown)).toContain("<td>end</td>");
      expect(types.filter((type) => /^(code_inline|link_open|html|image)/.test(type))).toEqual([
        "code_inline",
        "link_open",
      ]);
    });
    fc.assert(property, RUNS);
  });

  it("keeps any text inside one code block, with no slash at the margin", () => {
    const property = fc.property(hostileText, (value) => {
      const markdown = `${codeBlock(value)}\n\nafter`;
      const [fence, ...rest] = tokensOf(markdown);
      expect(fence.content.trimEnd()).toBe(value.replace(/\r\n?/g, "\n").trimEnd());
      expect(rest.map((token) => token.content).join("")).toBe("after");
      expect(markdown).not.toMatch(/^\//m);
    });
    fc.assert(property, RUNS);
  });

  it("lets no marker, script address or tag through", () => {
    expect(code("<!-- proofgate:card -->")).not.toContain("<!-- proofgate");
    expect(link("log", "javascript:alert(1)")).toBe("log");
    expect(details("</summary> @a", "body")).toContain(
      "<summary>&lt;/summary&gt; @\u200ba</summary>",
    );
  });
});

it.each([
  ["abc", 3, "abc"],
  ["abcd", 3, "ab…"],
  ["😀😀😀", 3, "😀😀😀"],
  ["😀😀😀😀", 3, "😀😀…"],
])("clips %j to %i characters", (value, max, expected) => {
  expect(clip(value, max)).toBe(expected);
});
