import { sql } from "kysely";
import type { BackupSummary } from "../../model/backup.js";
import { UserError } from "../../model/user-error.js";
import { lockUntilCommit } from "../locks.js";
import { MIGRATIONS } from "../migrate.js";
import { enqueue } from "../queue/enqueue.js";
import type { Db } from "../tables.js";
import { currentSchema, sequencesIn, setSequence, type Table, tablesIn } from "./catalog.js";
import { Loader } from "./load.js";
import { readBackup, tooNew } from "./read.js";

const STAGING = "proofgate_restore";
/** Says only when each timer last fired, so a server that never did any work has rows here too. */
const NO_DATA = "periods";

export interface Restored extends BackupSummary {
  /** Tables in the backup that are not Proofgate's. */
  skipped_tables: string[];
}

/**
 * Fills an empty store, all or nothing. The backup is loaded into a schema of its own, built to its
 * own migration, which is then migrated forward and copied over. So nothing of the store is dropped.
 */
export function restoreStore(
  db: Db,
  lines: AsyncIterable<string> | Iterable<string>,
): Promise<Restored> {
  return db.transaction().execute(async (tx) => {
    await lockUntilCommit(tx, "restore");
    const home = await currentSchema(tx);
    await sql`create schema ${sql.id(STAGING)}`.execute(tx);
    await workIn(tx, STAGING);
    const restored = await stage(tx, home, lines);
    await workIn(tx, home);
    await copyHome(tx, home);
    await sql`drop schema ${sql.id(STAGING)} cascade`.execute(tx);
    await resumeJobs(tx);
    return restored;
  });
}

async function stage(
  tx: Db,
  home: string,
  lines: AsyncIterable<string> | Iterable<string>,
): Promise<Restored> {
  const pending = Object.entries(MIGRATIONS);
  async function migrateBy(steps: number): Promise<void> {
    for (const [, migration] of pending.splice(0, steps)) {
      await migration.up(tx);
    }
  }

  let loader = new Loader(tx, STAGING, []);
  const summary = await readBackup(lines, {
    async begin({ migration }) {
      const level = pending.findIndex(([name]) => name === migration);
      if (level === -1) {
        throw tooNew();
      }
      await migrateBy(level + 1);
      const tables = await tablesIn(tx, STAGING);
      await refuseData(tx, home, tables);
      loader = new Loader(tx, STAGING, tables);
    },
    take: (content) => loader.take(content),
  });
  await loader.flush();
  await migrateBy(pending.length);
  return { ...summary, skipped_tables: loader.skipped };
}

async function copyHome(tx: Db, home: string): Promise<void> {
  const tables = await tablesIn(tx, STAGING);
  const everyTable = sql.join(tables.map(({ name }) => sql.id(home, name)));
  await sql`lock table ${everyTable} in exclusive mode`.execute(tx);
  await refuseData(tx, home, tables);
  await tx.deleteFrom(NO_DATA).execute();
  for (const { name, columns } of tables) {
    const names = sql.join(columns.map((column) => sql.id(column.name)));
    await sql`
      insert into ${sql.id(home, name)} (${names}) overriding system value
      select ${names} from ${sql.id(STAGING, name)}`.execute(tx);
  }
  for (const sequence of await sequencesIn(tx, STAGING)) {
    await setSequence(tx, home, sequence);
  }
}

async function refuseData(tx: Db, home: string, tables: readonly Table[]): Promise<void> {
  for (const { name } of await tablesIn(tx, home)) {
    const matters = name !== NO_DATA && tables.some((table) => table.name === name);
    const anyRow = sql`select from ${sql.id(home, name)} limit 1`;
    if (matters && (await anyRow.execute(tx)).rows.length > 0) {
      throw new UserError(
        `The store is not empty (${name} has rows), and a restore never replaces data. ` +
          "Set PROOFGATE_DATA_DIR to a new folder, or DATABASE_URL to a new database.",
      );
    }
  }
}

/** The queue engine's turns are in no backup, so each unfinished job is given a new one. */
async function resumeJobs(tx: Db): Promise<void> {
  const unfinished = tx.deleteFrom("jobs").where("state", "<>", "parked").returning("subject");
  const subjects = (await unfinished.execute()).map(({ subject }) => subject);
  await enqueue(tx, subjects);
}

async function workIn(tx: Db, schema: string): Promise<void> {
  await sql`set local search_path = ${sql.id(schema)}`.execute(tx);
}
