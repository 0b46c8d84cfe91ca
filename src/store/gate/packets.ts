import { type Selectable, sql } from "kysely";
import type { Db, Tables } from "../tables.js";

export type StoredPacket = Selectable<Tables["packets"]>;

export async function keepPacket(db: Db, packet: StoredPacket): Promise<void> {
  await db.insertInto("packets").values(packet).execute();
}

/** The packets that were opened from these subjects, oldest first. */
export function packetsFrom(
  db: Db,
  repositoryId: number,
  subjects: readonly string[],
): Promise<StoredPacket[]> {
  return db
    .selectFrom("packets")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`subject = any(${subjects}::text[])`)
    .orderBy("created_at")
    .execute();
}

export function packetsNumbered(
  db: Db,
  repositoryId: number,
  numbers: readonly number[],
): Promise<StoredPacket[]> {
  return db
    .selectFrom("packets")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`number = any(${numbers}::integer[])`)
    .execute();
}

export async function updatePacket(
  db: Db,
  token: string,
  changes: Partial<Pick<StoredPacket, "number" | "open" | "drafted_by_app" | "body_digest">>,
): Promise<void> {
  await db.updateTable("packets").set(changes).where("token", "=", token).execute();
}
