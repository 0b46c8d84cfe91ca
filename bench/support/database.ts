import { sql } from "kysely";
import { pino } from "pino";
import { type Db, openDatabase } from "../../src/store/database.js";
import { useEmbeddedServer } from "../../src/store/embedded/lease.js";
import { inScratch } from "../harness.js";

export const silentLog = pino({ level: "silent" });

export interface Store {
  db: Db;
  url: string;
}

/** Gives `use` a migrated database on an embedded server of its own, set up as `serve` would. */
export function withDatabase<Result>(use: (store: Store) => Promise<Result>): Promise<Result> {
  return inScratch(async (dataDir) => {
    const { url, release } = await useEmbeddedServer({ dataDir, log: silentLog });
    try {
      const database = await openDatabase({ databaseUrl: url, dataDir, log: silentLog });
      return await use({ db: database.db, url }).finally(() => database.close());
    } finally {
      await release();
    }
  });
}

export async function countRows(db: Db, table: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`select count(*) from ${sql.table(table)}`.execute(
    db,
  );
  return rows[0]?.count ?? 0;
}
