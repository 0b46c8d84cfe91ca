import { type RawBuilder, sql } from "kysely";
import type { Note } from "../../model/notes/note.js";
import type { Match } from "../../rules/notes/rank.js";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";
import { toNote } from "./notes.js";

const QUERY_CHARACTERS = 4_000;
const MOST_ALIKE = 10;

/** Matches any of the words, where PostgreSQL's own parsers would ask for all. None is an operator. */
function anyOf(words: string): RawBuilder<string> {
  const given = storableText(words.slice(0, QUERY_CHARACTERS));
  return sql`(select replace(plainto_tsquery('english', ${given})::text, ' & ', ' | ')::tsquery)`;
}

/** Every note in these states, newest first, since one that no word matches may match by path. */
export async function matchNotes(
  db: Db,
  repositoryId: number,
  { states, words }: { states: readonly Note["state"][]; words: string },
): Promise<Match[]> {
  const query = anyOf(words);
  const rows = await db
    .selectFrom("notes")
    .selectAll()
    .select(
      sql<number>`case when words @@ ${query} then ts_rank(words, ${query}) else 0 end`.as("rank"),
    )
    .where("repository_id", "=", repositoryId)
    .where("state", "in", states)
    .orderBy("id", "desc")
    .execute();
  return rows.map((row) => ({ note: toNote(row), rank: row.rank }));
}

/** The accepted notes that share the most words with a text, oldest first. */
export async function notesAlike(
  db: Db,
  repository_id: number,
  text: string,
): Promise<Pick<Note, "id" | "text">[]> {
  const query = anyOf(text);
  const rows = await db
    .selectFrom("notes")
    .select(["id", "text"])
    .where((note) => note.and({ repository_id, state: "accepted" }))
    .where(sql<boolean>`words @@ ${query}`)
    .orderBy(sql`ts_rank(words, ${query})`, "desc")
    .limit(MOST_ALIKE)
    .execute();
  return rows.sort((a, b) => a.id - b.id);
}
