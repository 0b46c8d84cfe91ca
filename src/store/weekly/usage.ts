import { sql } from "kysely";
import type { Usage } from "../../rules/weekly/facts.js";
import type { Db } from "../tables.js";

/** Read as text, since PostgreSQL can't look inside JSON that holds a NUL. */
const DURATION_MS = sql`substring(outcome::text from '"duration_ms":([0-9.]+)')::float8`;

/** Reused evidence has no time of its own, so a period is told by the newest evidence before it. */
export async function evidenceMark(db: Db, repositoryId: number, before?: string): Promise<number> {
  let evidence = db
    .selectFrom("evidence")
    .select(sql<number>`coalesce(max(evidence.sequence), 0)`.as("mark"))
    .where("evidence.repository_id", "=", repositoryId);
  if (before !== undefined) {
    const earlier = db.selectFrom("runs").select("run_id").where("created_at", "<", before);
    evidence = evidence.where("reused_from", "is", null).where("run_id", "in", earlier);
  }
  return (await evidence.executeTakeFirstOrThrow()).mark;
}

export function usageAfter(db: Db, repositoryId: number, mark: number): Promise<Usage> {
  const ran = sql`filter (where reused_from is null)`;
  const reused = sql`filter (where reused_from is not null)`;
  return db
    .selectFrom("evidence")
    .select([
      sql<number>`count(distinct (run_id, attempt)) ${ran}`.as("runs"),
      sql<number>`coalesce(sum(${DURATION_MS}) ${ran}, 0)`.as("check_ms"),
      sql<number>`count(*) ${reused}`.as("reused"),
      sql<number>`coalesce(sum(${DURATION_MS}) ${reused}, 0)`.as("reused_ms"),
    ])
    .where("repository_id", "=", repositoryId)
    .where("sequence", ">", mark)
    .executeTakeFirstOrThrow();
}
