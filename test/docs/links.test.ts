import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, it } from "vitest";
import { manualPages } from "../../scripts/docs/files.js";

const markdown = new MarkdownIt({ html: true });
const tokensOf = (page: string) => markdown.parse(readFileSync(page, "utf8"), {});
const pages = new Map(manualPages().map((page) => [page, tokensOf(page)]));

/** As GitHub names a heading: lower case, without punctuation, and numbered when it repeats. */
function anchorsOf(page: string) {
  const tokens = pages.get(page) ?? tokensOf(page);
  const names = tokens
    .filter((_, index) => tokens[index - 1]?.type === "heading_open")
    .map(({ children }) => children.map(({ content }) => content).join(""))
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}-${earlier}`;
  });
}

function linksOf(page: string) {
  return pages
    .get(page)
    .flatMap(({ children }) => children ?? [])
    .flatMap((token) => token.attrGet("href") ?? token.attrGet("src") ?? [])
    .filter((address) => !URL.canParse(address));
}

function follow(page: string, address: string) {
  const [path, anchor] = decodeURI(address).split("#");
  return { file: path === "" ? page : join(dirname(page), path), anchor };
}

function isBroken(page: string, address: string) {
  const { file, anchor } = follow(page, address);
  return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
}

it("every link of the manual leads to a file, and to a heading that it has", () => {
  const broken = [...pages.keys()].flatMap((page) =>
    linksOf(page)
      .filter((address) => isBroken(page, address))
      .map((address) => `${page}: ${address}`),
  );

  expect(broken).toEqual([]);
});

it.each([
  ["docs/gate.md#verdicts", false],
  ["docs/gate.md#verdict", true],
  ["docs/gates.md", true],
])("tells whether %s is broken", (address, expected) => {
  expect(isBroken("README.md", address)).toBe(expected);
});

it("the index names every page", () => {
  const index = "docs/README.md";
  const named = [index, ...linksOf(index).map((address) => follow(index, address).file)];

  expect([...pages.keys()].filter((page) => !named.includes(page))).toEqual([]);
});
