import type { Note } from "../../model/notes/note.js";
import { rankNotes, withoutJoined } from "../../rules/notes/rank.js";
import { matchNotes } from "../../store/notes/search.js";
import type { Db } from "../../store/tables.js";

export interface NoteQuery {
  text: string;
  globs: readonly string[];
  /** By default `accepted`. */
  state?: Note["state"];
}

/** Best first. With neither words nor globs, every note of the state, newest first. */
export async function searchNotes(db: Db, repositoryId: number, query: NoteQuery): Promise<Note[]> {
  const { text, globs, state = "accepted" } = query;
  const states = state === "accepted" ? ([state, "joined"] as const) : [state];
  const matches = await matchNotes(db, repositoryId, { states, words: text });
  const all = matches.map(({ note }) => note);
  const found = text.trim() === "" && globs.length === 0 ? all : rankNotes(matches, globs);
  return state === "accepted" ? withoutJoined(found, all) : found;
}
