import { compileGlobs } from "../../model/glob.js";
import type { Note } from "../../model/notes/note.js";

/** A note, with how well PostgreSQL's text search matched it: 0 for not at all. */
export interface Match {
  note: Note;
  rank: number;
}

/** Those that match by words or by paths, best first. The two weigh the same. */
export function rankNotes(matches: readonly Match[], globs: readonly string[]): Note[] {
  const isInScope = globs.length === 0 ? (): boolean => false : compileGlobs(globs);
  const best = matches.reduce((most, { rank }) => Math.max(most, rank), Number.MIN_VALUE);
  return matches
    .map(({ note, rank }) => ({ note, score: rank / best + overlap(note.paths, isInScope) }))
    .filter(({ score }) => score > 0)
    .sort(
      (a, b) =>
        Number(a.note.paths_gone) - Number(b.note.paths_gone) ||
        b.score - a.score ||
        b.note.id - a.note.id,
    )
    .map(({ note }) => note);
}

function overlap(paths: readonly string[], isInScope: (path: string) => boolean): number {
  return paths.length === 0 ? 0 : paths.filter(isInScope).length / paths.length;
}

/** Puts the older note where the first one that joined it stands, so that each is given once. */
export function withoutJoined(ranked: readonly Note[], all: readonly Note[]): Note[] {
  const standing = new Set(all.filter((note) => !note.paths_gone).map(leaderOf));
  const accepted = new Map(
    all
      .filter(({ state }) => state === "accepted")
      .map((note) => [note.id, { ...note, paths_gone: !standing.has(note.id) }]),
  );
  return [...new Set(ranked.flatMap((note) => accepted.get(leaderOf(note)) ?? []))];
}

function leaderOf({ id, joined_to }: Note): number {
  return joined_to ?? id;
}
