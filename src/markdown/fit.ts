import { LIMITS } from "../model/limits.js";

export interface Section {
  /** An empty section is left out. */
  markdown: string;
  /** Higher gets room first. Equals share it, so the short ones among them stay whole. */
  priority: number;
}

export interface FitOptions {
  maxBytes?: number;
  /** Markdown that ends the text when something was cut, such as a link to all of it. */
  notice?: string;
}

interface OpenBlocks {
  fence: string | null;
  folds: number;
}

const SEPARATOR = "\n\n";
const ELLIPSIS = "…";
const DEFAULT_NOTICE = "_Shortened to fit GitHub's size limit._";

/** Joins sections in their order, within a size in UTF-8 bytes, leaving no fence or fold open. */
export function fitSections(sections: readonly Section[], options: FitOptions = {}): string {
  const { maxBytes = LIMITS.markdownBytes, notice = DEFAULT_NOTICE } = options;
  const parts = sections
    .filter((section) => section.markdown.trim() !== "")
    .map((section) => ({ ...section, size: bytes(section.markdown) }));
  const whole = parts.map((part) => part.markdown).join(SEPARATOR);
  if (bytes(whole) <= maxBytes) {
    return whole;
  }

  const ending = cutMarkdown(notice, maxBytes);
  let room = maxBytes - bytes(ending);
  const queue = parts.toSorted((a, b) => b.priority - a.priority || a.size - b.size);
  for (const [position, part] of queue.entries()) {
    const sharers = queue.findLastIndex((other) => other.priority === part.priority) - position + 1;
    part.markdown = cutMarkdown(part.markdown, Math.floor(room / sharers) - SEPARATOR.length);
    room -= part.markdown === "" ? 0 : bytes(part.markdown) + SEPARATOR.length;
  }
  return [...parts.map((part) => part.markdown), ending].filter(Boolean).join(SEPARATOR);
}

/** The start of some Markdown, within a size in UTF-8 bytes, leaving no fence or fold open. */
export function cutMarkdown(markdown: string, maxBytes: number): string {
  if (bytes(markdown) <= maxBytes) {
    return markdown;
  }
  const kept: string[] = [];
  let open: OpenBlocks = { fence: null, folds: 0 };
  let room = maxBytes;
  for (const line of markdown.split("\n")) {
    const next = afterLine(open, line);
    if (bytes(line) + bytes(closing(next)) > room) {
      const start = cutLine(line, room - bytes(closing(open)) - bytes(ELLIPSIS), open);
      if (start !== "") {
        kept.push(start + ELLIPSIS);
      }
      break;
    }
    kept.push(line);
    room -= bytes(line) + 1;
    open = next;
  }
  return kept.length === 0 ? "" : kept.join("\n") + closing(open);
}

/** Half a code span or link would set its content free, so prose is cut before the first. */
function cutLine(line: string, maxBytes: number, open: OpenBlocks): string {
  if (maxBytes <= 0 || line.startsWith("|")) {
    return "";
  }
  const { read } = new TextEncoder().encodeInto(line, new Uint8Array(maxBytes));
  const start = line.slice(0, read);
  if (open.fence !== null) {
    return start;
  }
  const markup = start.search(/[`[<]|~~~/);
  return markup === -1 ? start : start.slice(0, markup);
}

function afterLine(open: OpenBlocks, line: string): OpenBlocks {
  const [, indent = "", run = "", rest = ""] = /^( *)(`{3,}|~{3,})(.*)$/s.exec(line) ?? [];
  if (open.fence !== null) {
    const marker = open.fence.trimStart();
    const aligned = indent.length < open.fence.length - marker.length + 4;
    const closes = aligned && run.startsWith(marker) && rest.trim() === "";
    return closes ? { ...open, fence: null } : open;
  }
  if (run !== "" && !rest.includes("`")) {
    return { ...open, fence: indent + run };
  }
  if (line.startsWith("<details")) {
    return { ...open, folds: open.folds + 1 };
  }
  if (line.startsWith("</details>")) {
    return { ...open, folds: Math.max(0, open.folds - 1) };
  }
  return open;
}

function closing(open: OpenBlocks): string {
  const fence = open.fence === null ? "" : `\n${open.fence}`;
  return fence + "\n\n</details>".repeat(open.folds);
}

function bytes(value: string): number {
  return Buffer.byteLength(value);
}
