import { sql } from "kysely";
import { RECENT_RUNS } from "../../rules/operators/flaky.js";
import type { DatedTrial } from "../../rules/proposals/history.js";
import type { Db } from "../tables.js";

/** The last times that each of these endpoints really ran, on any branch, newest first. */
export async function recentTrials(
  db: Db,
  repositoryId: number,
  endpointIds: readonly string[],
): Promise<DatedTrial[]> {
  const { rows } = await sql<DatedTrial>`
    select recent.endpoint_id, recent.key, recent.status, runs.created_at as at, runs.url
    from unnest(${endpointIds}::text[]) as wanted, lateral (
      select endpoint_id, key, status, sequence, run_id from evidence
      where repository_id = ${repositoryId} and endpoint_id = wanted
        and status is not null and reused_from is null
      order by sequence desc limit ${RECENT_RUNS}
    ) as recent
    join runs using (run_id)
    order by recent.sequence desc`.execute(db);
  return rows;
}

export async function hasPassed(db: Db, repositoryId: number, key: string): Promise<boolean> {
  const pass = await db
    .selectFrom("evidence")
    .select("sequence")
    .where("repository_id", "=", repositoryId)
    .where("key", "=", key)
    .where("status", "in", ["PASS", "WARN"])
    .limit(1)
    .executeTakeFirst();
  return pass !== undefined;
}
