import { join } from "node:path";
import { type RawBuilder, sql } from "kysely";
import { linesOf, readBytes } from "../../src/cli/lines.js";
import { restoreStore } from "../../src/store/backup/restore.js";
import type { Db } from "../../src/store/database.js";
import { ROOT } from "../harness.js";

const BACKUP = join(ROOT, "test/fixtures/releases/0.1.0/backup.jsonl");

const number = sql`'number', number + n * 100`;
const subject = sql`'subject', regexp_replace(subject, ':', ':' || n || '00')`;
const run = sql`'run_id', run_id || '-' || n`;
const earlier = sql`'at', at - n * interval '8 hours'`;

/** The tables that grow with time, and the columns that differ in the `n`th copy of a row. */
const HISTORY: Record<string, RawBuilder<unknown>> = {
  ledger_entries: sql`${subject}, 'sequence', sequence + n * (select max(sequence) from ledger_entries)`,
  runs: sql`${subject}, ${run}, 'sequence', sequence + n * 100`,
  manifests: run,
  evidence: sql`${subject}, ${run}, 'sequence', sequence + n * 100`,
  decisions: subject,
  pulls: sql`${number}, 'state', 'merged'`,
  units: sql`${number}, 'state', 'done'`,
  status_changes: sql`${earlier}, 'id', id + n * 100`,
  check_ins: sql`${earlier}, 'key', key || '-' || n`,
};

/**
 * Restores what the App stored of one unit's life, from its issue to its merge, and repeats that,
 * three times a day. The copies' hashes are not sound, and no page that is timed checks them.
 */
export async function restoreLives(db: Db, lives: number): Promise<void> {
  await restoreStore(db, linesOf(readBytes(BACKUP)));
  for (const [name, changes] of Object.entries(HISTORY)) {
    const table = sql.table(name);
    const { numAffectedRows } = await sql`
      insert into ${table}
      select (copied).* from (
        select jsonb_populate_record(original, jsonb_build_object(${changes})) as copied
        from generate_series(1, ${lives - 1}::int) as n, ${table} as original
        offset 0
      ) as copies`.execute(db);
    if (!numAffectedRows) {
      throw new Error(`There is no row of ${name} to copy.`);
    }
    await sql`vacuum analyze ${table}`.execute(db);
  }
}
