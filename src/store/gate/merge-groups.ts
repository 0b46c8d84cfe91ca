import type { Selectable } from "kysely";
import type { Db, Tables } from "../tables.js";

export type StoredGroup = Selectable<Tables["merge_groups"]>;

export interface GroupId {
  repository_id: number;
  head: string;
}

export async function noteGroups(
  db: Db,
  groups: readonly (GroupId & { base_ref: string })[],
): Promise<void> {
  if (groups.length > 0) {
    await db
      .insertInto("merge_groups")
      .values(groups)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

/** Those that were in a queue when last seen. */
export function groupsOf(db: Db, repositoryId: number): Promise<StoredGroup[]> {
  return db
    .selectFrom("merge_groups")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .execute();
}

export async function findGroup(db: Db, id: GroupId): Promise<StoredGroup | null> {
  const found = db
    .selectFrom("merge_groups")
    .selectAll()
    .where((group) => group.and(id));
  return (await found.executeTakeFirst()) ?? null;
}

export async function updateGroup(
  db: Db,
  id: GroupId,
  changes: Partial<Pick<StoredGroup, "members" | "check_name">>,
): Promise<void> {
  await db
    .updateTable("merge_groups")
    .set(changes)
    .where((group) => group.and(id))
    .execute();
}

export async function forgetGroup(db: Db, id: GroupId): Promise<void> {
  await db
    .deleteFrom("merge_groups")
    .where((group) => group.and(id))
    .execute();
}
