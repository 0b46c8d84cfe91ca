import { clip, code, text } from "../text.js";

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
  const rest = literals.length - MAX_LISTED;
  return (
    literals.slice(0, MAX_LISTED).map(value).join(", ") + (rest > 0 ? ` and ${rest} more` : "")
  );
}

export function bullets(lines: readonly string[], max = Number.POSITIVE_INFINITY): string {
  const rest = lines.length - max;
  return [...lines.slice(0, max), ...(rest > 0 ? [`and ${rest} more`] : [])]
    .map((line) => `- ${line}`)
    .join("\n");
}

function words(part: string, references: boolean): string {
  if (!references) {
    return spaced(part);
  }
  return part
    .split(/(?<=^| )(#\d+)\b/)
    .map((piece, index) => (index % 2 === 1 ? piece : spaced(piece)))
    .join("");
}

/** `text` trims, and here the spaces at the edges part it from its neighbours. */
function spaced(piece: string): string {
  const escaped = text(piece);
  if (escaped === "") {
    return piece === "" ? "" : " ";
  }
  return `${piece.startsWith(" ") ? " " : ""}${escaped}${piece.endsWith(" ") ? " " : ""}`;
}
