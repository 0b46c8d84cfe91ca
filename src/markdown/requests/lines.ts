import { isNoAnswer } from "../../rules/fields/answers.js";
import type { Refusal } from "../../rules/operators/words.js";
import type { Asked } from "../../rules/requests/admit.js";
import { readAsked } from "../../rules/requests/read.js";
import { LIST_MARKER } from "../source/items.js";

const FENCE = /^(?:`{3,}|~{3,})\w*$/;

/** The distinct lines of a result's REQUESTS that say something, without Markdown around them. */
export function requestLines(lines: readonly string[]): string[] {
  const bare = lines.map((line) => line.trim().replace(LIST_MARKER, "").trim());
  const said = bare.filter((line) => !isNoAnswer(line) && !FENCE.test(line));
  return [...new Set(said.map(withoutBackticks))];
}

export function readRequestLine(line: string): Asked | Refusal {
  try {
    return readAsked(JSON.parse(line));
  } catch {
    return readAsked(line);
  }
}

function withoutBackticks(line: string): string {
  return line.startsWith("`{") && line.endsWith("}`") ? line.slice(1, -1) : line;
}
