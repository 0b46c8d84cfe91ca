import fc from "fast-check";
import { expect, it } from "vitest";
import { fitSections } from "../../src/markdown/fit.js";
import { code, codeBlock, details, table, text } from "../../src/markdown/text.js";
import { ACTS_ON_GITHUB, hostileText, proseOf, renderer } from "../support/rendered.js";

it("joins what fits in its order, and leaves out empty sections", () => {
  const sections = ["a", "", "b"].map((markdown, priority) => ({ markdown, priority }));
  expect(fitSections(sections)).toBe("a\n\nb");
});

it("keeps the verdict, the marker and the link beside 200 KB of emoji", () => {
  const fitted = fitSections(
    [
      { markdown: "**REJECT**", priority: 2 },
      { markdown: details("Log", codeBlock("😀".repeat(50_000))), priority: 1 },
      { markdown: "short", priority: 1 },
      { markdown: "<!-- marker -->", priority: 2 },
    ],
    { notice: "[All of it](https://example.com)" },
  );
  expect(Buffer.byteLength(fitted)).toBeLessThanOrEqual(65_000);
  expect(Buffer.byteLength(fitted)).toBeGreaterThan(64_900);
  expect(fitted).toMatch(/^\*\*REJECT/);
  expect(fitted).toContain("😀…\n```\n\n</details>\n\nshort\n\n<!-- marker -->\n\n[All of it]");
});

it("fits any size, leaving nothing open and setting no text free", () => {
  const shapes = [
    text,
    codeBlock,
    (value) => `see ${code(value)} and ${code(value)}`,
    (value) => details("More", codeBlock(value)),
    (value) => table(["a"], [[code(value)], [text(value)]]),
  ];
  const section = fc
    .tuple(fc.constantFrom(...shapes), hostileText, fc.nat(2))
    .map(([shape, value, priority]) => ({ markdown: shape(value), priority }));
  const property = fc.property(fc.array(section), fc.nat(400), (sections, maxBytes) => {
    const fitted = fitSections(sections, { maxBytes });
    const html = renderer.render(`${fitted}\n\nafter`);
    expect(Buffer.byteLength(fitted)).toBeLessThanOrEqual(maxBytes);
    expect(html).toMatch(/<p>after<\/p>\n$/);
    expect(html.split("<details>").length).toBe(html.split("</details>").length);
    expect(proseOf(fitted)).not.toMatch(ACTS_ON_GITHUB);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
