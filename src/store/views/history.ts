import type { StatusChange } from "../../model/frontier.js";
import type { Db } from "../tables.js";

interface ChangeFilter {
  from: string;
  /** That project's changes and its endpoints'. Null for those of every project as a whole. */
  project_id: string | null;
  limit: number;
}

/** Newest first. */
export function recentChanges(
  db: Db,
  repositoryId: number,
  { from, project_id, limit }: ChangeFilter,
): Promise<StatusChange[]> {
  const changes = db
    .selectFrom("status_changes")
    .select(["project_id", "endpoint_id", "from_status", "to_status", "at", "commit", "reason"])
    .where("repository_id", "=", repositoryId)
    .where("at", ">=", from)
    .orderBy("at", "desc")
    .orderBy("id", "desc")
    .limit(limit);
  return project_id === null
    ? changes.where("endpoint_id", "is", null).execute()
    : changes.where("project_id", "=", project_id).execute();
}
