import { sql } from "kysely";
import { numberOf } from "../../model/subject.js";
import type { Landing } from "../frontier/landings.js";
import type { Db } from "../tables.js";

const RECENT_EVIDENCE = 500;
const MOST_PACKETS = 10;

/** Of these pull requests, the newest that are open or merged, those that merged first. */
export async function newestPulls(
  db: Db,
  repositoryId: number,
  { numbers, limit }: { numbers: readonly number[]; limit: number },
): Promise<number[]> {
  const landedAt = sql`(
    select max(at) from landings where repository_id = pulls.repository_id and pull = pulls.number)`;
  const rows = await db
    .selectFrom("pulls")
    .select("number")
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`number = any(${numbers}::integer[])`)
    .where("state", "<>", "closed")
    .orderBy(sql`state = 'merged'`, "desc")
    .orderBy(sql`coalesce(${landedAt}, activity_at)`, "desc")
    .orderBy("number", "desc")
    .limit(limit)
    .execute();
  return rows.map(({ number }) => number);
}

export async function landingOf(
  db: Db,
  repository_id: number,
  pull: number,
): Promise<Landing | null> {
  const landing = db
    .selectFrom("landings")
    .selectAll()
    .where((row) => row.and({ repository_id, pull }));
  return (await landing.executeTakeFirst()) ?? null;
}

/** Of an endpoint's most recent evidence, the pull requests that it was for. */
export async function pullsProvenBy(
  db: Db,
  repository_id: number,
  endpoint_id: string,
): Promise<number[]> {
  const rows = await db
    .selectFrom("evidence")
    .select("subject")
    .where((row) => row.and({ repository_id, endpoint_id }))
    .where("subject", "like", "pull:%")
    .orderBy("sequence", "desc")
    .limit(RECENT_EVIDENCE)
    .execute();
  return rows.map(({ subject }) => numberOf(subject));
}

export async function packetsAbout(
  db: Db,
  repository_id: number,
  endpoint_id: string,
): Promise<number[]> {
  const rows = await db
    .selectFrom("packets")
    .select("number")
    .where((row) => row.and({ repository_id, endpoint_id }))
    .orderBy("created_at", "desc")
    .limit(MOST_PACKETS)
    .execute();
  return rows.flatMap(({ number }) => number ?? []);
}

/** The attempt of its run that a piece of evidence is. */
export async function attemptOf(db: Db, run_id: string, sequence: number): Promise<number | null> {
  const row = await db
    .selectFrom("evidence")
    .select("attempt")
    .where((evidence) => evidence.and({ run_id, sequence }))
    .executeTakeFirst();
  return row?.attempt ?? null;
}
