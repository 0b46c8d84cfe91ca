import { type Selectable, sql } from "kysely";
import { type Arrival, NOTE_STATES, type Note, noteSchema } from "../../model/notes/note.js";
import type { Db, Tables } from "../tables.js";
import { json, storableText } from "../values.js";

type Row = Omit<Selectable<Tables["notes"]>, "words">;

export type Offer = Pick<
  Row,
  "pull" | "key" | "kind" | "text" | "source" | "author" | "paths" | "policy_digest" | "arrival"
>;

export interface Candidate {
  note: Note;
  key: string;
  arrival: Arrival;
}

export function toNote(row: Row): Note {
  const { paths, missing_paths } = row;
  const paths_gone = paths.length > 0 && paths.every((path) => missing_paths.includes(path));
  return noteSchema.parse({ ...row, paths_gone });
}

/** One that its pull request already has is left as it is. */
export async function keepCandidates(
  db: Db,
  { repository_id, at }: { repository_id: number; at: string },
  offers: readonly Offer[],
): Promise<void> {
  const rows = offers.map((offer) => ({
    ...offer,
    repository_id,
    source: json(offer.source),
    arrival: json(offer.arrival),
    paths: offer.paths.map(storableText),
    offered_at: at,
    changed_at: at,
  }));
  if (rows.length > 0) {
    await db
      .insertInto("notes")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function candidatesOf(
  db: Db,
  repository_id: number,
  pull: number,
): Promise<Candidate[]> {
  const rows = await db
    .selectFrom("notes")
    .selectAll()
    .where((note) => note.and({ repository_id, pull, state: "candidate" }))
    .orderBy("id")
    .execute();
  return rows.map((row) => ({ note: toNote(row), key: row.key, arrival: row.arrival }));
}

export async function dropCandidate(db: Db, id: number): Promise<void> {
  await db
    .deleteFrom("notes")
    .where((note) => note.and({ id, state: "candidate" }))
    .execute();
}

export interface NoteFilter {
  states: readonly Note["state"][];
  id?: number;
  pull?: number;
  joined_to?: number;
}

/** Oldest first. */
export async function findNotes(
  db: Db,
  repository_id: number,
  { states, ...equal }: NoteFilter,
): Promise<Note[]> {
  const rows = await db
    .selectFrom("notes")
    .selectAll()
    .where((note) => note.and({ repository_id, ...equal }))
    .where("state", "in", states)
    .orderBy("id")
    .execute();
  return rows.map(toNote);
}

export async function hasNotes(
  db: Db,
  repositoryId: number,
  states: readonly Note["state"][],
): Promise<boolean> {
  const found = db
    .selectFrom("notes")
    .select("id")
    .where("repository_id", "=", repositoryId)
    .where("state", "in", states)
    .limit(1);
  return (await found.executeTakeFirst()) !== undefined;
}

type Changes = Partial<
  Pick<
    Note,
    | "state"
    | "text"
    | "paths"
    | "missing_paths"
    | "approved_by"
    | "joined_to"
    | "reason"
    | "changed_at"
  >
>;

export async function updateNote(db: Db, id: number, changes: Changes): Promise<void> {
  await db.updateTable("notes").set(changes).where("id", "=", id).execute();
}

/** The merges of the pull requests that have candidates, oldest first. */
export function landedCandidates(
  db: Db,
  repositoryId: number,
): Promise<{ pull: number; gate: Tables["landings"]["gate"] }[]> {
  return db
    .selectFrom("notes")
    .innerJoin("landings", (join) =>
      join
        .onRef("landings.repository_id", "=", "notes.repository_id")
        .onRef("landings.pull", "=", "notes.pull"),
    )
    .select(["notes.pull", "gate"])
    .where("notes.repository_id", "=", repositoryId)
    .where("state", "=", "candidate")
    .groupBy(["notes.pull", "gate"])
    .orderBy(sql`min(landings.at)`)
    .orderBy("notes.pull")
    .execute();
}

/** In every state. */
export async function notesFromPackets(
  db: Db,
  repositoryId: number,
  packets: readonly number[],
): Promise<Note[]> {
  const all = await findNotes(db, repositoryId, { states: NOTE_STATES });
  return all.filter(({ source }) => source.type === "packet" && packets.includes(source.packet));
}
