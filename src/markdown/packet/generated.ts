import { sha256 } from "../../model/digest.js";
import type { Line } from "../source/lines.js";

const START = /^<!-- proofgate:generated ([0-9a-f]{12}) -->$/;
const END = "<!-- proofgate:end -->";

/** Marks text as the App's, with a digest by which a person's later edit shows. */
export function markGenerated(markdown: string): string {
  return `<!-- proofgate:generated ${digest(markdown)} -->\n${markdown}\n${END}`;
}

/** The range of lines that the App wrote and nobody has edited since, marks included. */
export function findUntouched(lines: readonly Line[]): { start: number; end: number } | null {
  const raw = lines.map((line) => line.raw);
  const start = raw.findLastIndex((line) => START.test(line));
  const last = raw.indexOf(END, start);
  if (start === -1 || last === -1) {
    return null;
  }
  const recorded = START.exec(raw[start] ?? "")?.[1];
  return recorded === digest(raw.slice(start + 1, last).join("\n"))
    ? { start, end: last + 1 }
    : null;
}

/** An editor may trim or add white space without anyone having written a thing. */
function digest(markdown: string): string {
  return sha256(markdown.replace(/\s+/g, "")).slice(0, 12);
}
