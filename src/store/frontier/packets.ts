import type { Db } from "../tables.js";

/** The open debug packets that are not about a pull request, oldest first. */
export function openPackets(
  db: Db,
  repositoryId: number,
): Promise<{ endpoint_id: string | null; number: number | null }[]> {
  return db
    .selectFrom("packets")
    .select(["endpoint_id", "number"])
    .where("repository_id", "=", repositoryId)
    .where("open", "=", true)
    .where("subject", "not like", "pull:%")
    .orderBy("created_at")
    .execute();
}
