import type { Db, Tables } from "../tables.js";

type Revert = Tables["reverts"];

/** The first revert of a pull request is the one kept. */
export async function keepRevert(db: Db, revert: Revert): Promise<void> {
  await db
    .insertInto("reverts")
    .values(revert)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function revertOf(
  db: Db,
  repository_id: number,
  pull: number,
): Promise<string | null> {
  const row = await db
    .selectFrom("reverts")
    .select("reverted_by")
    .where((revert) => revert.and({ repository_id, pull }))
    .executeTakeFirst();
  return row?.reverted_by ?? null;
}

/** The pull requests that these commits are the merges of. */
export async function pullsMergedAs(
  db: Db,
  repositoryId: number,
  commits: readonly string[],
): Promise<number[]> {
  const rows = await db
    .selectFrom("landings")
    .select("pull")
    .where("repository_id", "=", repositoryId)
    .where("commit", "in", commits)
    .execute();
  return rows.flatMap(({ pull }) => pull ?? []);
}

/** The whole id of the merge that a short one names. */
export async function landedAs(
  db: Db,
  repositoryId: number,
  shortId: string,
): Promise<string | null> {
  const row = await db
    .selectFrom("landings")
    .select("commit")
    .where("repository_id", "=", repositoryId)
    .where("commit", "^@", shortId)
    .executeTakeFirst();
  return row?.commit ?? null;
}
