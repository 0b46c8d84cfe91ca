import { sql } from "kysely";
import { HISTORY_TABLE } from "../migrate.js";
import type { Db } from "../tables.js";

export interface Table {
  name: string;
  columns: { name: string; type: string }[];
}

export interface Sequence {
  sequence: string;
  value: string;
}

export async function currentSchema(tx: Db): Promise<string> {
  const { rows } = await sql<{ name: string }>`select current_schema() as name`.execute(tx);
  return rows[0]?.name ?? "public";
}

/** Asked of the database, so that a new table needs no code here. Each follows those it refers to. */
export async function tablesIn(tx: Db, schema: string): Promise<Table[]> {
  const { rows } = await sql<Table & { parents: string[] }>`
    select relname as name,
      (
        select json_agg(
          json_build_object('name', attname, 'type', format_type(atttypid, atttypmod))
          order by attnum
        )
        from pg_attribute
        where attrelid = own.oid and attnum > 0 and not attisdropped and attgenerated = ''
      ) as columns,
      array(
        select parent.relname::text from pg_constraint join pg_class as parent on parent.oid = confrelid
        where conrelid = own.oid
      ) as parents
    from pg_class as own join pg_namespace on pg_namespace.oid = relnamespace
    where nspname = ${schema} and relkind = 'r' and not starts_with(relname, ${HISTORY_TABLE})
    order by relname`.execute(tx);

  const ordered: Table[] = [];
  const unplaced = new Map(rows.map((table) => [table.name, table]));
  function place(name: string): void {
    const table = unplaced.get(name);
    if (table !== undefined) {
      unplaced.delete(name);
      table.parents.forEach(place);
      ordered.push({ name, columns: table.columns });
    }
  }
  [...unplaced.keys()].forEach(place);
  return ordered;
}

/** Those that have given a number. */
export async function sequencesIn(tx: Db, schema: string): Promise<Sequence[]> {
  const { rows } = await sql<Sequence>`
    select sequencename as sequence, last_value::text as value from pg_sequences
    where schemaname = ${schema} and last_value is not null order by 1`.execute(tx);
  return rows;
}

export async function setSequence(tx: Db, schema: string, next: Sequence): Promise<void> {
  await sql`
    select setval(format('%I.%I', schemaname, sequencename)::regclass, ${next.value}::bigint)
    from pg_sequences where schemaname = ${schema} and sequencename = ${next.sequence}`.execute(tx);
}
