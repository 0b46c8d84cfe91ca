import { NOTE_KINDS, type Note } from "../../model/notes/note.js";
import { code } from "../text.js";

const BUDGET_CHARACTERS = 4_000;
const PATHS_NAMED = 3;

/** As many of the notes as fit, each whole. Null when there is none. */
export function briefNotes(ranked: readonly Note[]): string | null {
  const lines: string[] = [];
  let left = BUDGET_CHARACTERS;
  for (const line of ranked.map(noteLine)) {
    if (line.length < left) {
      lines.push(line);
      left -= line.length + 1;
    }
  }
  return lines.length === 0 ? null : lines.join("\n");
}

function noteLine({ kind, text, pull, paths, paths_gone }: Note): string {
  const about = paths_gone ? ["its files are gone"] : paths.slice(0, PATHS_NAMED).map(code);
  return `- ${NOTE_KINDS[kind]}: ${text} (${[`#${pull}`, ...about].join(", ")})`;
}
