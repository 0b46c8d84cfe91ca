import type { StatusChange } from "../../model/frontier.js";
import type { Status } from "../../model/status.js";
import type { KeptStatus } from "../../rules/frontier/facts.js";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";

export interface Period {
  from: string;
  /** Not included. */
  until: string;
}

/** Oldest first. */
export function statusChanges(
  db: Db,
  repositoryId: number,
  { from, until }: Period,
): Promise<StatusChange[]> {
  return db
    .selectFrom("status_changes")
    .select(["project_id", "endpoint_id", "from_status", "to_status", "at", "commit", "reason"])
    .where("repository_id", "=", repositoryId)
    .where("at", ">=", from)
    .where("at", "<", until)
    .orderBy("id")
    .execute();
}

/** How each project that was on the frontier stood at that moment. */
export async function projectStatusesAt(
  db: Db,
  repositoryId: number,
  at: string,
): Promise<Map<string, Status>> {
  const rows = await db
    .selectFrom("status_changes")
    .distinctOn("project_id")
    .select(["project_id", "to_status"])
    .where("repository_id", "=", repositoryId)
    .where("endpoint_id", "is", null)
    .where("at", "<=", at)
    .orderBy("project_id")
    .orderBy("id", "desc")
    .execute();
  return new Map(rows.flatMap((row) => (row.to_status ? [[row.project_id, row.to_status]] : [])));
}

export async function keptStatuses(db: Db, repositoryId: number): Promise<KeptStatus[]> {
  const rows = await db
    .selectFrom("statuses")
    .select(["project_id", "endpoint_id", "status", "reason", "since", "first_seen_at"])
    .where("repository_id", "=", repositoryId)
    .execute();
  return rows.map((row) => ({ ...row, endpoint_id: row.endpoint_id || null }));
}

/** Adds to the history. A change that keeps the status only brings the reason up to date. */
export async function keepChanges(
  tx: Db,
  repository_id: number,
  changes: readonly StatusChange[],
): Promise<void> {
  for (const change of changes) {
    const { project_id, from_status, to_status: status, at } = change;
    const key = { repository_id, project_id, endpoint_id: change.endpoint_id ?? "" };
    const reason = change.reason && storableText(change.reason);
    if (status !== from_status) {
      await tx
        .insertInto("status_changes")
        .values({ repository_id, ...change, reason })
        .execute();
    }
    if (status === null) {
      await tx
        .deleteFrom("statuses")
        .where((row) => row.and(key))
        .execute();
      continue;
    }
    await tx
      .insertInto("statuses")
      .values({ ...key, status, reason, since: at, first_seen_at: at })
      .onConflict((conflict) =>
        conflict
          .columns(["repository_id", "project_id", "endpoint_id"])
          .doUpdateSet({ status, reason, since: status === from_status ? undefined : at }),
      )
      .execute();
  }
}
