import type { Token } from "markdown-it";
import { LINE_START, tokenize } from "./tokens.js";

export interface Line {
  /** The line as typed, less its HTML comments. */
  text: string;
  raw: string;
  /**
   * Where the line begins. `prose` is the writer's own visible words; `fence` opens or closes
   * `code`; `other` is a quote, a comment, a blank line, or the inside of a code span or a tag.
   */
  kind: "prose" | "code" | "fence" | "other";
  inList: boolean;
  /** Inside a code block, comment or quoting tag that is never closed. */
  swallowed: boolean;
}

/** HTML that is still open from earlier blocks. */
interface OpenHtml {
  comment: boolean;
  tags: string[];
  since: number;
}

export const CODE_SPAN = /(?<!`)(`+)(?!`)([\s\S]*?)(?<!`)\1(?!`)/g;
const QUOTING_TAG = /<(\/?)(pre|code|blockquote|q|kbd|samp|tt|script|style|textarea)(?=[\s>]|$)/gi;
const ESCAPE_SPAN_OR_COMMENT = new RegExp(`\\\\.|${CODE_SPAN.source}|<!--[\\s\\S]*?(?:-->|$)`, "g");
/** Markdown does not act inside an HTML block, but whoever typed these there meant it to. */
const MEANT_AS_QUOTE = /`|~~~|^\s*>/;

/** Splits what someone typed into lines, each marked by how GitHub would show it. */
export function scanLines(body: string): Line[] {
  const source = body.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const lines = source.split("\n").map((raw): Line => {
    return { text: raw, raw, kind: "other", inList: false, swallowed: false };
  });
  const html: OpenHtml = { comment: false, tags: [], since: 0 };
  const depth = { blockquote: 0, li: 0 };

  for (const token of tokenize(source)) {
    if (token.tag === "blockquote" || token.tag === "li") {
      depth[token.tag] += token.nesting;
    }
    if (token.map === null || token.nesting !== 0) {
      continue;
    }
    const block = lines.slice(...token.map);
    if (!isOpen(html)) {
      html.since = token.map[0];
    }
    markBlock(token, block, html);
    for (const line of block) {
      line.inList = depth.li > 0;
      line.kind = depth.blockquote > 0 ? "other" : line.kind;
    }
  }
  if (isOpen(html)) {
    swallow(lines.slice(html.since).filter((line) => line.kind !== "prose"));
  }
  return lines;
}

function markBlock(token: Token, block: Line[], html: OpenHtml): void {
  if (token.type === "fence" || token.type === "code_block") {
    markCode(token, block);
  } else if (token.type === "html_block" || html.comment) {
    markHtml(block, html);
  } else if (token.type === "inline") {
    markParagraph(token, block, html);
  }
}

function markCode(token: Token, block: Line[]): void {
  const contentLines =
    token.content === "" ? 0 : token.content.replace(/\n$/, "").split("\n").length;
  const fenced = token.type === "fence";
  for (const [index, line] of block.entries()) {
    line.kind = fenced && (index === 0 || index > contentLines) ? "fence" : "code";
  }
  if (fenced && block.length < contentLines + 2) {
    swallow(block);
  }
}

function markParagraph(token: Token, block: Line[], html: OpenHtml): void {
  for (const child of token.children ?? []) {
    const line = child.type === LINE_START ? block[child.meta] : undefined;
    if (line !== undefined && !isOpen(html)) {
      line.kind = "prose";
    } else if (child.type === "html_inline" && !child.content.startsWith("<!")) {
      trackTags(child.content, html);
    }
  }
  const typed = block.map((line) => line.raw).join("\n");
  const shown = typed.replace(ESCAPE_SPAN_OR_COMMENT, (match) => {
    const isComment = match.startsWith("<!--") && match.endsWith("-->");
    return isComment ? match.replace(/[^\n]/g, "") : match;
  });
  const shownLines = shown.split("\n");
  for (const [index, line] of block.entries()) {
    line.text = shownLines[index] ?? "";
  }
}

function markHtml(block: Line[], html: OpenHtml): void {
  let quoting = false;
  let inTag = false;
  for (const line of block) {
    line.kind = isOpen(html) || quoting || inTag ? "other" : "prose";
    line.text = withoutComments(line.raw, html);
    trackTags(line.text, html);
    quoting ||= MEANT_AS_QUOTE.test(line.text);
    if (/[<>]/.test(line.text)) {
      inTag = line.text.lastIndexOf("<") > line.text.lastIndexOf(">");
    }
  }
}

function withoutComments(raw: string, html: OpenHtml): string {
  let shown = "";
  for (const piece of raw.split(/(<!--|-->)/)) {
    if (piece === "<!--" || (piece === "-->" && html.comment)) {
      html.comment = piece === "<!--";
    } else if (!html.comment) {
      shown += piece;
    }
  }
  return shown;
}

function trackTags(content: string, html: OpenHtml): void {
  for (const [, slash, tag = ""] of content.matchAll(QUOTING_TAG)) {
    if (slash === "") {
      html.tags.push(tag.toLowerCase());
    } else if (html.tags.at(-1) === tag.toLowerCase()) {
      html.tags.pop();
    }
  }
}

function isOpen(html: OpenHtml): boolean {
  return html.comment || html.tags.length > 0;
}

function swallow(lines: Line[]): void {
  for (const line of lines) {
    line.swallowed = true;
  }
}
