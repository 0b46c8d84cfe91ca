import { sql } from "kysely";
import pg from "pg";
import type { BackupContent, BackupRow } from "../../model/backup.js";
import type { Db } from "../tables.js";
import { setSequence, type Table } from "./catalog.js";
import { damaged } from "./read.js";

const BATCH_CHARACTERS = 1_000_000;
/** PostgreSQL's classes of error for a bad value and a broken constraint. */
const BAD_DATA = /^2[23]/;

/** Puts a backup's rows into the tables of one schema, in batches. */
export class Loader {
  /** Tables that some other program kept beside the store. */
  readonly skipped: string[] = [];
  readonly #tx: Db;
  readonly #schema: string;
  readonly #tables: readonly Table[];
  #table: Table | undefined;
  #batch: BackupRow[] = [];
  #characters = 0;

  constructor(tx: Db, schema: string, tables: readonly Table[]) {
    this.#tx = tx;
    this.#schema = schema;
    this.#tables = tables;
  }

  async take(content: BackupContent): Promise<void> {
    if (Array.isArray(content)) {
      this.#batch.push(content);
      this.#characters += content.reduce((sum, value) => sum + (value?.length ?? 0) + 1, 0);
      return this.#characters < BATCH_CHARACTERS ? undefined : this.flush();
    }
    await this.flush();
    if ("table" in content) {
      this.#turnTo(content.table, content.columns);
    } else {
      await setSequence(this.#tx, this.#schema, content).catch(blameBackup);
    }
  }

  async flush(): Promise<void> {
    const rows = this.#batch.splice(0);
    this.#characters = 0;
    if (this.#table === undefined || rows.length === 0) {
      return;
    }
    const { name, columns } = this.#table;
    const names = sql.join(columns.map((column) => sql.id(column.name)));
    const typed = columns.map((column) => sql`${sql.id(column.name)}::${sql.raw(column.type)}`);
    const arrays = columns.map((_, index) => sql`${rows.map((row) => row[index])}::text[]`);
    await sql`
      insert into ${sql.id(this.#schema, name)} (${names}) overriding system value
      select ${sql.join(typed)} from unnest(${sql.join(arrays)}) as given (${names})`
      .execute(this.#tx)
      .catch(blameBackup);
  }

  #turnTo(name: string, columns: readonly string[]): void {
    this.#table = this.#tables.find((table) => table.name === name);
    if (this.#table === undefined) {
      this.skipped.push(name);
    } else if (this.#table.columns.map((column) => column.name).join() !== columns.join()) {
      throw damaged(`the columns of ${name} are not those of its migration`);
    }
  }
}

function blameBackup(error: unknown): never {
  const isBadData = error instanceof pg.DatabaseError && BAD_DATA.test(error.code ?? "");
  throw isBadData ? damaged(error.message) : error;
}
