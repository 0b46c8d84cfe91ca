import type { Db } from "../tables.js";

export async function findBadgeKey(db: Db, repositoryId: number): Promise<string | null> {
  const found = db.selectFrom("badge_keys").select("key").where("repository_id", "=", repositoryId);
  return (await found.executeTakeFirst())?.key ?? null;
}

/** Replaces the repository's key. Null leaves it with none. */
export async function setBadgeKey(
  db: Db,
  repository_id: number,
  key: string | null,
): Promise<void> {
  await db
    .insertInto("badge_keys")
    .values({ repository_id, key })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet({ key }))
    .execute();
}
