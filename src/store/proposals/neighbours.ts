import type { Repository } from "../../model/repository.js";
import type { Db } from "../tables.js";

/** The other repositories of an installation. */
export function neighboursOf(
  db: Db,
  { id, installation_id }: Repository,
): Promise<Pick<Repository, "id" | "full_name" | "private">[]> {
  return db
    .selectFrom("repositories")
    .select(["id", "full_name", "private"])
    .where((row) => row.and({ installation_id, removed: false }))
    .where("id", "<>", id)
    .orderBy("id")
    .execute();
}
