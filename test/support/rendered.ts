import fc from "fast-check";
import MarkdownIt from "markdown-it";

export const renderer = new MarkdownIt({ html: true, linkify: true });
// GitHub links neither `a.md` nor `//host`.
renderer.linkify.set({ fuzzyLink: false }).add("//", null);

/** What GitHub looks for in rendered text, outside code. */
export const ACTS_ON_GITHUB =
  /@\w|#\d|\bgh-\d|www\.|:\/\/|:[a-z_+-][\w+-]*:|(?<!\u200b)\$|[\u202a-\u202e\u2066-\u2069]/i;

export function tokensOf(markdown) {
  return renderer.parse(markdown, {}).flatMap((token) => token.children ?? [token]);
}

export function proseOf(markdown) {
  return tokensOf(markdown)
    .map((token) => (token.type === "text" ? token.content : " "))
    .join("");
}

const PIECES = [
  ..."\\`*_~[]()<>&|!#$@:/-+=.\"' \n\r\taé1😀",
  ...["```", "~~~", "    ", "\n\n", "1. ", "- ", "---", "<!--", "-->", "<b>", "</details>"],
  ...["@user", "#12", "GH-3", ":smile:", "&#64;", "&amp;", "www.example.com", "a@example.com"],
  ...["https://example.com", "/approve", "\n### Decision\n", "\nDecision: x", "[a](b)", "[a]: b"],
];

export const hostileText = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 14 })
  .map((pieces) => pieces.join(""));
