import { type RawBuilder, sql } from "kysely";
import type { Db } from "../tables.js";

/** An issue or a pull request. */
export interface ThreadId {
  repository_id: number;
  number: number;
}

export function inThread(thread: ThreadId): RawBuilder<boolean> {
  return sql<boolean>`repository_id = ${thread.repository_id} and number = ${thread.number}`;
}

export interface ThreadState {
  /** The App's one comment there. */
  comment_id: number | null;
  /** GitHub's `updated_at` when it was last reconciled to the end. */
  updated_at: string | null;
  /** It is an open unit, whose card follows the policy and the frontier. */
  open_unit: boolean;
}

export async function findThread(db: Db, thread: ThreadId): Promise<ThreadState | null> {
  const found = await db
    .selectFrom("threads")
    .select(["comment_id", "updated_at", "open_unit"])
    .where(inThread(thread))
    .executeTakeFirst();
  return found ?? null;
}

export async function updateThread(
  db: Db,
  thread: ThreadId,
  changes: Partial<ThreadState>,
): Promise<void> {
  await db
    .insertInto("threads")
    .values({ ...thread, ...changes })
    .onConflict((conflict) => conflict.columns(["repository_id", "number"]).doUpdateSet(changes))
    .execute();
}

export async function lastUpdates(
  db: Db,
  repositoryId: number,
  numbers: readonly number[],
): Promise<Map<number, string | null>> {
  const rows = await db
    .selectFrom("threads")
    .select(["number", "updated_at"])
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`number = any(${numbers}::integer[])`)
    .execute();
  return new Map(rows.map((row) => [row.number, row.updated_at]));
}

export async function openUnits(db: Db, repositoryId: number): Promise<number[]> {
  const rows = await db
    .selectFrom("threads")
    .select("number")
    .where("repository_id", "=", repositoryId)
    .where("open_unit", "=", true)
    .execute();
  return rows.map(({ number }) => number);
}
