import { clip, code, someOf, spacedText } from "../text.js";

const MAX_VALUE = 200;
const MAX_LISTED = 10;

/**
 * A reason's sentence as Markdown: what is in backticks becomes code, and the rest inert text.
 * With `references`, a `#12` outside backticks stays a link to that issue.
 */
export function inline(sentence: string, references = false): string {
  return sentence
    .split("`")
    .map((part, index) => (index % 2 === 1 ? code(part) : words(part, references)))
    .join("");
}

export function value(literal: string): string {
  return code(clip(literal, MAX_VALUE));
}

export function values(literals: readonly string[]): string {
  return someOf(literals, MAX_LISTED, value);
}

export function bullets(lines: readonly string[], max = Number.POSITIVE_INFINITY): string {
  const rest = lines.length - max;
  return [...lines.slice(0, max), ...(rest > 0 ? [`and ${rest} more`] : [])]
    .map((line) => `- ${line}`)
    .join("\n");
}

function words(part: string, references: boolean): string {
  if (!references) {
    return spacedText(part);
  }
  return part
    .split(/(?<=^| )(#\d+)\b/)
    .map((piece, index) => (index % 2 === 1 ? piece : spacedText(piece)))
    .join("");
}
