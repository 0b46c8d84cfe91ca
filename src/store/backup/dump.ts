import { createHash } from "node:crypto";
import { sql } from "kysely";
import {
  BACKUP_FORMAT,
  BACKUP_VERSION,
  type BackupContent,
  type BackupHeader,
  type BackupRow,
} from "../../model/backup.js";
import { asciiLine } from "../../model/json-lines.js";
import { HISTORY_TABLE } from "../migrate.js";
import type { Db } from "../tables.js";
import { currentSchema, sequencesIn, type Table, tablesIn } from "./catalog.js";

/** A manifest can be large. */
const ROWS_AT_ONCE = 100;

/** The whole store as of one moment, as JSON Lines in pieces of whole lines. It holds up no write. */
export async function* dumpStore(db: Db, now: string): AsyncGenerator<string> {
  const tx = await db.startTransaction().setIsolationLevel("repeatable read").execute();
  try {
    const hash = createHash("sha256");
    for await (const values of contentOf(tx, now)) {
      const piece = values.map((value) => asciiLine(JSON.stringify(value))).join("");
      hash.update(piece);
      yield piece;
    }
    yield asciiLine(JSON.stringify({ sha256: hash.digest("hex") }));
  } finally {
    await tx.rollback().execute();
  }
}

async function* contentOf(tx: Db, now: string): AsyncGenerator<(BackupHeader | BackupContent)[]> {
  // Whatever this server's own settings are, any other must read the text the same way.
  await sql`set local timezone = 'UTC'; set local datestyle = 'ISO'`.execute(tx);
  // A reader that stalls must not keep old rows from being cleared away for ever.
  await sql`set local idle_in_transaction_session_timeout = '10min'`.execute(tx);
  const history = sql<{ name: string }>`select max(name) as name from ${sql.table(HISTORY_TABLE)}`;
  const migration = (await history.execute(tx)).rows[0]?.name ?? "";
  yield [{ format: BACKUP_FORMAT, version: BACKUP_VERSION, migration, taken_at: now }];

  const schema = await currentSchema(tx);
  for (const table of await tablesIn(tx, schema)) {
    yield [{ table: table.name, columns: table.columns.map(({ name }) => name) }];
    yield* rowsOf(tx, table);
  }
  // Sequences stand outside the snapshot. Read last, each is past every row above.
  yield await sequencesIn(tx, schema);
}

async function* rowsOf(tx: Db, { name, columns }: Table): AsyncGenerator<BackupRow[]> {
  const values = columns.map((column) => sql`${sql.id(column.name)}::text`);
  await sql`
    declare backup no scroll cursor for
    select array_to_json(array[${sql.join(values)}]) as row from ${sql.id(name)}`.execute(tx);
  const fetch = sql<{ row: BackupRow }>`fetch ${sql.lit(ROWS_AT_ONCE)} from backup`;
  for (let page = await fetch.execute(tx); page.rows.length > 0; page = await fetch.execute(tx)) {
    yield page.rows.map(({ row }) => row);
  }
  await sql`close backup`.execute(tx);
}
