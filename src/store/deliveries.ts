import { sql } from "kysely";
import type { Db } from "./tables.js";

/** GitHub redelivers for 3 days, and GitHub Enterprise Server for 7. */
const KEPT_DAYS = 8;

/** Notes these webhook deliveries, and gives the ids that were not known before. */
export async function recordDeliveries(db: Db, ids: readonly string[]): Promise<string[]> {
  // In one order, so that two batches which overlap cannot deadlock.
  const { rows } = await sql<{ id: string }>`
    insert into deliveries (id)
    select id from unnest(${ids}::text[]) as id order by id
    on conflict do nothing
    returning id`.execute(db);
  return rows.map((row) => row.id);
}

export async function knowsAnyDelivery(db: Db, ids: readonly string[]): Promise<boolean> {
  const { rows } = await sql`select from deliveries where id = any(${ids}::text[]) limit 1`.execute(
    db,
  );
  return rows.length > 0;
}

/** Forgets the deliveries that are too old to come again. */
export async function pruneDeliveries(db: Db): Promise<void> {
  await db
    .deleteFrom("deliveries")
    .where("received_at", "<", sql<string>`now() - make_interval(days => ${KEPT_DAYS})`)
    .execute();
}
