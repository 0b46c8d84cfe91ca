import { NOTE_KINDS, type Note } from "../../model/notes/note.js";
import { UserError } from "../../model/user-error.js";
import { compareText, groupBy } from "../../rules/gate/order.js";
import { findUntouched, markGenerated } from "../packet/generated.js";
import { inertAnswer } from "../packet/typed.js";
import { scanLines } from "../source/lines.js";
import { code, text } from "../text.js";

const PATHS_NAMED = 5;
const AFTER_LINE_END = /(?<=\n|\r(?!\n))/;
const MARK = /^<!-- proofgate:(?:generated|end)\b/m;

/** The accepted notes by folder, as Markdown. The same notes give the same bytes. */
export function codebaseNotes(notes: readonly Note[]): string {
  const byFolder = groupBy(
    notes.toSorted((a, b) => a.id - b.id),
    ({ paths }) => sharedFolder(paths),
  );
  const sections = [...byFolder]
    .sort(([a], [b]) => compareText(a, b))
    .map(([folder, own]) => {
      const heading = folder === "" ? "The whole repository" : code(`${folder}/`);
      return `### ${heading}\n\n${own.map(noteItem).join("\n")}`;
    });
  return [
    "## Accepted notes",
    "Each came with a change that a person approved. `proofgate notes export` rewrites this part, so put your own words above or below it.",
    ...(sections.length === 0 ? ["There is none at present."] : sections),
  ].join("\n\n");
}

export function holdsNotes(existing: string): boolean {
  return MARK.test(existing);
}

/** Puts the notes into a file's text, and keeps every line that a person wrote. */
export function withNotes(existing: string, notes: string, name: string): string {
  const lineEnd = existing.includes("\r\n") ? "\r\n" : "\n";
  const block = `${markGenerated(notes)}\n`.replaceAll("\n", lineEnd);
  const lines = existing.split(AFTER_LINE_END);
  const ours = findUntouched(scanLines(existing));
  if (ours !== null) {
    return lines.toSpliced(ours.start, ours.end - ours.start, block).join("");
  }
  if (holdsNotes(existing)) {
    throw new UserError(
      `Someone edited the exported part of ${name}, so it is left as it is. Move those words outside the two proofgate comments, delete that part, and export again.`,
    );
  }
  const above = existing === "" ? "# Codebase" : existing;
  return above + lineEnd.repeat(above.endsWith("\n") ? 1 : 2) + block;
}

function noteItem(note: Note): string {
  const { id, kind, pull, paths, approved_by, paths_gone } = note;
  const more = paths.length - PATHS_NAMED;
  const files = [...paths.slice(0, PATHS_NAMED).map(code), ...(more > 0 ? [`${more} more`] : [])];
  const origin = `Note ${id}, from #${pull}, approved by ${text(approved_by.join(", "))}`;
  const about = [origin, files.join(", ")].filter(Boolean).join(": ");
  const flag = paths_gone ? " **Its paths are gone.**" : "";
  return `- **${NOTE_KINDS[kind]}:** ${inertAnswer(note.text)}\n  - ${about}.${flag}`;
}

/** Empty for the root. */
function sharedFolder([first = "", ...others]: readonly string[]): string {
  const parts = first.split("/").slice(0, -1);
  while (parts.length > 0 && !others.every((path) => path.startsWith(`${parts.join("/")}/`))) {
    parts.pop();
  }
  return parts.join("/");
}
