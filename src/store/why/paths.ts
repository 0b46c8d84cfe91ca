import { sql } from "kysely";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";

/** An index entry holds about 2,700 bytes, and a path may be longer. */
const INDEXED_CHARACTERS = 800;

function indexed(path: string): string {
  return storableText(path.slice(0, INDEXED_CHARACTERS));
}

/** The oldest decisions on pull requests that the index does not cover yet. */
export function unindexedDecisions(
  db: Db,
  repositoryId: number,
  limit: number,
): Promise<{ sequence: number; subject: string }[]> {
  const mark = sql<number>`coalesce((select sequence from path_marks where repository_id = ${repositoryId}), 0)`;
  return db
    .selectFrom("ledger_entries")
    .select(["sequence", "subject"])
    .where("repository_id", "=", repositoryId)
    .where("kind", "=", "decision")
    .where("sequence", ">", mark)
    .orderBy("sequence")
    .limit(limit)
    .execute();
}

export async function markIndexed(tx: Db, repository_id: number, sequence: number): Promise<void> {
  await tx
    .insertInto("path_marks")
    .values({ repository_id, sequence })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet({ sequence }))
    .execute();
}

export async function replacePaths(
  tx: Db,
  { repository_id, pull }: { repository_id: number; pull: number },
  paths: readonly string[],
): Promise<void> {
  await tx
    .deleteFrom("pull_paths")
    .where((row) => row.and({ repository_id, pull }))
    .execute();
  await sql`
    insert into pull_paths (repository_id, pull, path)
    select ${repository_id}, ${pull}, unnest(${paths.map(indexed)}::text[])
    on conflict do nothing`.execute(tx);
}

/** The pull requests that change a file, or any under a folder. */
export async function pullsTouching(db: Db, repositoryId: number, path: string): Promise<number[]> {
  const name = indexed(path);
  const rows = await db
    .selectFrom("pull_paths")
    .select("pull")
    .distinct()
    .where("repository_id", "=", repositoryId)
    // "0" is the character after the slash.
    .where(sql<boolean>`(path = ${name} or path >= ${`${name}/`} and path < ${`${name}0`})`)
    .execute();
  return rows.map(({ pull }) => pull);
}
