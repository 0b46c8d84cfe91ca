import { briefNotes } from "../../markdown/notes/brief.js";
import { globProblem } from "../../model/glob.js";
import type { Db } from "../../store/tables.js";
import { type NoteQuery, searchNotes } from "./search.js";

/** The accepted notes that bear on some work, as a Markdown list. Null when there is none. */
export async function notesForBrief(
  db: Db,
  repositoryId: number,
  { text, globs }: Omit<NoteQuery, "state">,
): Promise<string | null> {
  const usable = globs.filter((glob) => globProblem(glob) === null);
  return briefNotes(
    await searchNotes(db, repositoryId, { text, globs: usable, state: "accepted" }),
  );
}
