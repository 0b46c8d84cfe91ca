import type { Selectable } from "kysely";
import type { Alert } from "../../model/brakes/alert.js";
import type { Db, Tables } from "../tables.js";
import { storableText } from "../values.js";

export type StoredAlert = Selectable<Tables["alerts"]>;

export async function keepAlert(
  db: Db,
  repositoryId: number,
  { kind, key, message, url }: Alert,
  now: string,
): Promise<void> {
  const words = { key: storableText(key), message: storableText(message), url };
  await db
    .insertInto("alerts")
    .values({ repository_id: repositoryId, kind, ...words, raised_at: now })
    .execute();
}

export async function wasRaisedSince(
  db: Db,
  repositoryId: number,
  { kind, key }: Alert,
  since: string,
): Promise<boolean> {
  const row = await db
    .selectFrom("alerts")
    .select("alert_id")
    .where((alert) => alert.and({ repository_id: repositoryId, kind, key: storableText(key) }))
    .where("raised_at", ">", since)
    .limit(1)
    .executeTakeFirst();
  return row !== undefined;
}

/** Oldest first. */
export function unsentAlerts(db: Db, repositoryId: number): Promise<StoredAlert[]> {
  return db
    .selectFrom("alerts")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("sent_at", "is", null)
    .orderBy("alert_id")
    .execute();
}

export async function markSent(db: Db, alertId: number, now: string): Promise<void> {
  await db.updateTable("alerts").set({ sent_at: now }).where("alert_id", "=", alertId).execute();
}

export async function forgetAlerts(db: Db, repositoryId: number, before: string): Promise<void> {
  await db
    .deleteFrom("alerts")
    .where("repository_id", "=", repositoryId)
    .where("raised_at", "<", before)
    .execute();
}
