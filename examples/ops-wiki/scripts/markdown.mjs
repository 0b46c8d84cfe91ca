// Reads the part of Markdown that the runbooks use. The build and the link check share it,
// so the anchors that are checked are the anchors that are published.
import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";

export const DOCS = "docs";

/** Inline code comes first, so that a link inside it stays text. */
const INLINE = /`(?<code>[^`]+)`|\*\*(?<bold>[^*]+)\*\*|\[(?<label>[^[\]]+)\]\((?<href>[^()]+)\)/g;

export function readPages() {
  return readdirSync(DOCS, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => name.split(sep).join("/"))
    .sort()
    .map((name) => ({ name, blocks: parseBlocks(readFileSync(`${DOCS}/${name}`, "utf8")) }));
}

export function escapeMarkup(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Splits a line into `{ text }`, `{ code }`, `{ bold }` and `{ label, href }`. */
export function parseInline(text) {
  const spans = [];
  let position = 0;
  for (const match of text.matchAll(INLINE)) {
    spans.push({ text: text.slice(position, match.index) }, match.groups);
    position = match.index + match[0].length;
  }
  return [...spans, { text: text.slice(position) }];
}

function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** A block is `{ kind, lines: [{ number, text }] }`. A heading also has a level and an anchor. */
function parseBlocks(source) {
  const blocks = [];
  let open = null;
  const lines = source.replace(/^\uFEFF/, "").split(/\r?\n/);
  for (const [index, text] of lines.entries()) {
    const number = index + 1;
    const heading = /^(#{1,6}) (.+)/.exec(text);
    const item = /^(-|\d+\.) (.+)/.exec(text);
    if (text.startsWith("```")) {
      open = open?.kind === "code" ? null : start("code");
    } else if (open?.kind === "code") {
      open.lines.push({ number, text });
    } else if (text.trim() === "") {
      open = null;
    } else if (heading) {
      const title = heading[2].trim();
      blocks.push({
        kind: "heading",
        level: heading[1].length,
        anchor: anchorOf(title),
        lines: [{ number, text: title }],
      });
      open = null;
    } else {
      const listKind = item?.[1] === "-" ? "ul" : "ol";
      const kind = item ? listKind : "paragraph";
      open = open?.kind === kind ? open : start(kind);
      open.lines.push({ number, text: item ? item[2] : text });
    }
  }
  return blocks;

  function start(kind) {
    const block = { kind, lines: [] };
    blocks.push(block);
    return block;
  }
}
