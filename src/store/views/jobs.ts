import { type RawBuilder, sql } from "kysely";
import type { Subject } from "../../model/subject.js";
import type { Db, JobState } from "../tables.js";
import { storableText } from "../values.js";

/** Null for all, with the jobs that belong to no repository. */
type RepositoryIds = readonly number[] | null;

export interface Job {
  key: string;
  subject: Subject;
  state: JobState;
  attempts: number;
  last_error: string | null;
}

const JOB = ["key", "subject", "state", "attempts", "last_error"] as const;

export function jobCounts(
  db: Db,
  ids: RepositoryIds,
): Promise<{ state: JobState; count: number }[]> {
  return db
    .selectFrom("jobs")
    .select((job) => ["state", job.fn.countAll<number>().as("count")])
    .where(ownedBy(ids))
    .groupBy("state")
    .execute();
}

export function listJobs(
  db: Db,
  ids: RepositoryIds,
  states: readonly JobState[],
  limit: number,
): Promise<Job[]> {
  return db
    .selectFrom("jobs")
    .select(JOB)
    .where(ownedBy(ids))
    .where("state", "in", states)
    .orderBy("state")
    .orderBy("key")
    .limit(limit)
    .execute();
}

export async function findJob(db: Db, ids: RepositoryIds, key: string): Promise<Job | null> {
  const job = db.selectFrom("jobs").select(JOB).where(ownedBy(ids));
  return (await job.where("key", "=", storableText(key)).executeTakeFirst()) ?? null;
}

/** The installations whose rate limit is used up. */
export function pausedInstallations(db: Db): Promise<{ installation_id: number; until: string }[]> {
  return db
    .selectFrom("paused_installations")
    .selectAll()
    .where(sql<boolean>`until > now()`)
    .orderBy("until")
    .execute();
}

/** A key begins `repository/ID/`. It is read, since PostgreSQL can't look into all JSON. */
function ownedBy(ids: RepositoryIds): RawBuilder<boolean> {
  return ids === null
    ? sql<boolean>`true`
    : sql<boolean>`key like 'repository/%' and split_part(key, '/', 2) = any(${ids.map(String)}::text[])`;
}
