import { type RawBuilder, sql } from "kysely";
import type { Db } from "../../src/store/database.js";

/* The store is grown in SQL, by copying rows that the App wrote for the sandbox's one repository. */

/** Copies are numbered from here, above all that the sandbox gives out. */
const FIRST_COPY = sql.lit(10 ** 12);
const FIRST_NUMBER = sql.lit(10 ** 6);

/** What a repository that is in use has, and the other columns that must differ in a copy. */
const REPOSITORY_TABLES: Record<string, RawBuilder<unknown>> = {
  configurations: sql``,
  cached_facts: sql``,
  threads: sql``,
  pulls: sql``,
  units: sql``,
  decisions: sql``,
  statuses: sql``,
  ledger_entries: sql``,
  pushes: sql`, 'id', nextval('pushes_id_seq')`,
  runs: sql`, 'run_id', run_id || '-' || n`,
  evidence: sql`, 'run_id', run_id || '-' || n, 'sequence', nextval('evidence_sequence_seq')`,
};

export type Range = [first: number, last: number];

export async function addRepositories(db: Db, range: Range): Promise<void> {
  const id = sql`${FIRST_COPY} + n`;
  const renamed = sql`'id', ${id}, 'full_name', full_name || n`;
  await copy(db, "repositories", sql`id < ${FIRST_COPY}`, renamed, range);
  for (const [table, others] of Object.entries(REPOSITORY_TABLES)) {
    const original = sql`repository_id < ${FIRST_COPY} order by 1, 2`;
    await copy(db, table, original, sql`'repository_id', ${id} ${others}`, range);
  }
}

/** Lengthens the repository's own chain. The copies' hashes are not sound, and no event reads them. */
export async function addLedgerEntries(db: Db, [first, last]: Range): Promise<void> {
  const newest = sql`repository_id < ${FIRST_COPY} order by sequence desc`;
  const changes = sql`'sequence', sequence + n, 'subject', 'pull:' || ${FIRST_NUMBER} + n / 10`;
  await copy(db, "ledger_entries", newest, changes, [1, last - first + 1]);
  await sql`
    insert into ledger_documents
    select encode(sha256(n::text::bytea), 'hex'), repeat(md5(n::text), 32)
    from generate_series(${first}::int, ${last}::int) as n`.execute(db);
}

/** Copies one of the repository's units, in whatever state it is. */
export async function addUnits(db: Db, unit: number, range: Range): Promise<void> {
  const original = sql`repository_id < ${FIRST_COPY} and number = ${unit}`;
  const number = sql`'number', number * ${FIRST_NUMBER} + n`;
  await copy(db, "threads", original, number, range);
  await copy(
    db,
    "units",
    original,
    sql`${number}, 'unit', unit::jsonb || jsonb_build_object(${number})`,
    range,
  );
}

/** Copies the first row that `where` finds, once for each `n` of the range. */
async function copy(
  db: Db,
  name: string,
  where: RawBuilder<unknown>,
  changes: RawBuilder<unknown>,
  [first, last]: Range,
): Promise<void> {
  const table = sql.table(name);
  const { numAffectedRows } = await sql`
    insert into ${table}
    select (copied).* from (
      select jsonb_populate_record(original::${table}, jsonb_build_object(${changes})) as copied
      from (select * from ${table} where ${where} limit 1) as original,
        generate_series(${first}::int, ${last}::int) as n
      offset 0
    ) as copies`.execute(db);
  if (!numAffectedRows) {
    throw new Error(`There is no row of ${name} to copy.`);
  }
  await sql`vacuum analyze ${table}`.execute(db);
}
