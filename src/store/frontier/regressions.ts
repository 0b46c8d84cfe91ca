import type { Db } from "../tables.js";

/** The endpoints that a pull request has been told it broke. */
export async function noticedEndpoints(
  db: Db,
  repository_id: number,
  pull: number,
): Promise<string[]> {
  const row = await db
    .selectFrom("regressions")
    .select("endpoint_ids")
    .where((each) => each.and({ repository_id, pull }))
    .executeTakeFirst();
  return row?.endpoint_ids ?? [];
}

export async function keepNoticed(
  db: Db,
  repository_id: number,
  pull: number,
  endpoint_ids: string[],
): Promise<void> {
  await db
    .insertInto("regressions")
    .values({ repository_id, pull, endpoint_ids })
    .onConflict((conflict) =>
      conflict.columns(["repository_id", "pull"]).doUpdateSet({ endpoint_ids }),
    )
    .execute();
}
