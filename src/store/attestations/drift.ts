import type { Db, Tables } from "../tables.js";

export type Drift = Tables["drifts"];

export async function keepDrift(db: Db, drift: Drift): Promise<void> {
  await db
    .insertInto("drifts")
    .values(drift)
    .onConflict((conflict) => conflict.columns(["repository_id", "endpoint_id"]).doUpdateSet(drift))
    .execute();
}

export function openDrifts(db: Db, repositoryId: number): Promise<Drift[]> {
  return db
    .selectFrom("drifts")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .orderBy("endpoint_id")
    .execute();
}

/** Leaves alone a newer report about a newer runbook. */
export async function clearDrift(db: Db, drift: Drift): Promise<void> {
  const { repository_id, endpoint_id, runbook_digest } = drift;
  await db
    .deleteFrom("drifts")
    .where((row) => row.and({ repository_id, endpoint_id, runbook_digest }))
    .execute();
}
