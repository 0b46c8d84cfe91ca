import type { Db } from "./tables.js";

/** Those that the store believes to cover a repository. */
export async function knownInstallations(db: Db): Promise<number[]> {
  const rows = await db
    .selectFrom("repositories")
    .select("installation_id")
    .distinct()
    .where("removed", "=", false)
    .execute();
  return rows.map(({ installation_id }) => installation_id);
}

/** Does nothing if the repository has meanwhile moved to another installation. */
export async function removeRepository(db: Db, id: number, installationId: number): Promise<void> {
  await db
    .updateTable("repositories")
    .set({ removed: true })
    .where("id", "=", id)
    .where("installation_id", "=", installationId)
    .execute();
}
