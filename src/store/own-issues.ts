import { type Selectable, sql } from "kysely";
import { type Owner, type Subject, subjectIn } from "../model/subject.js";
import type { Db, Tables } from "./tables.js";

export type StoredOwnIssue = Selectable<Tables["own_issues"]>;

type Id = Pick<StoredOwnIssue, "repository_id" | "key">;

export async function findOwnIssue(db: Db, id: Id): Promise<StoredOwnIssue | null> {
  const row = await db
    .selectFrom("own_issues")
    .selectAll()
    .where("repository_id", "=", id.repository_id)
    .where("key", "=", id.key)
    .executeTakeFirst();
  return row ?? null;
}

export async function intendOwnIssue(
  db: Db,
  intent: Id & Pick<StoredOwnIssue, "owner" | "intended_at">,
): Promise<void> {
  await db.insertInto("own_issues").values(intent).execute();
}

export async function updateOwnIssue(
  db: Db,
  id: Id,
  changes: Partial<Pick<StoredOwnIssue, "number" | "node_id" | "url" | "touches_seen">>,
): Promise<void> {
  await db
    .updateTable("own_issues")
    .set(changes)
    .where("repository_id", "=", id.repository_id)
    .where("key", "=", id.key)
    .execute();
}

export async function deleteOwnIssue(db: Db, id: Id): Promise<void> {
  await db
    .deleteFrom("own_issues")
    .where("repository_id", "=", id.repository_id)
    .where("key", "=", id.key)
    .execute();
}

/** Notes that these issues may have changed, and gives the subjects that look after any of them. */
export async function touchOwnIssues(
  db: Db,
  repository: Owner,
  numbers: readonly number[],
): Promise<Subject[]> {
  const touched = await db
    .updateTable("own_issues")
    .set({ touches: sql`touches + 1` })
    .where("repository_id", "=", repository.id)
    .where(sql<boolean>`number = any(${numbers}::integer[])`)
    .returning("owner")
    .execute();
  return touched.flatMap(({ owner }) => (owner === null ? [] : [subjectIn(repository, owner, "")]));
}
