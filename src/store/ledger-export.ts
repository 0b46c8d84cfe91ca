import { sql } from "kysely";
import type { LedgerHead } from "../model/ledger.js";
import { GROUNDS, type Ground } from "../model/ledger-export.js";
import type { Db } from "./tables.js";

/** An input can be large. */
const PAGE_SIZE = 200;

/** An entry's stored text, unparsed, so that one that was tampered with is exported as it is. */
export type RawEntry = { sequence: number; body: string } & Record<Ground, string | null>;

/** The digests that these repositories' entries name more than once. */
export async function sharedDigests(db: Db, repositoryIds: readonly number[]): Promise<string[]> {
  const { rows } = await sql<{ digest: string }>`
    select digest from ledger_entries, unnest(array[${sql.join(GROUNDS.map(digestIn))}]) as digest
    where repository_id = any(${repositoryIds}::bigint[]) and digest is not null
    group by digest having count(*) > 1`.execute(db);
  return rows.map(({ digest }) => digest);
}

/** Entries never change, so reading up to a head gives one moment's chain with no transaction. */
export async function* rawEntryPages(
  db: Db,
  repositoryId: number,
  head: LedgerHead,
): AsyncGenerator<RawEntry[]> {
  const digests = GROUNDS.map((ground) => sql`${digestIn(ground)} as ${sql.id(ground)}`);
  for (let after = 0; after < head.sequence; ) {
    const { rows } = await sql<RawEntry>`
      select sequence, body, ${sql.join(digests)} from ledger_entries
      where repository_id = ${repositoryId} and sequence > ${after} and sequence <= ${head.sequence}
      order by sequence limit ${PAGE_SIZE}`.execute(db);
    yield rows;
    after = rows.at(-1)?.sequence ?? head.sequence;
  }
}

export async function rawDocuments(db: Db, digests: string[]): Promise<Map<string, string>> {
  const rows = await db
    .selectFrom("ledger_documents")
    .selectAll()
    .where(sql<boolean>`digest = any(${digests}::text[])`)
    .execute();
  return new Map(rows.map(({ digest, body }) => [digest, body]));
}

/** Cut from the text, since PostgreSQL can't look into JSON that holds a NUL. */
function digestIn(ground: Ground): ReturnType<typeof sql> {
  return sql`nullif(left(split_part(body, ${sql.lit(`"${ground}_digest":"`)}, 2), 64), '')`;
}
