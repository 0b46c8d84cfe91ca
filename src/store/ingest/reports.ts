import { sql } from "kysely";
import {
  INGEST_LIMITS,
  type Report,
  type ReportFamily,
  type Sighting,
  sampleSchema,
} from "../../model/ingest/report.js";
import { SEVERITIES } from "../../model/proposals/family.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import type { Db } from "../tables.js";

const CRITICAL = SEVERITIES.indexOf("critical");

export interface Shelf {
  repository_id: number;
  family: ReportFamily;
}

export interface Tally {
  fingerprint: string;
  count: number;
  /** It was not critical before. */
  became_critical: boolean;
}

/**
 * Adds sightings to their kinds, and gives the kinds that there was room for. A kind keeps the sample
 * that was first shown to people, so a later sender can't change what they accept.
 */
export async function addSightings(
  tx: Db,
  { repository_id, family }: Shelf,
  sightings: readonly Sighting[],
  now: string,
): Promise<Tally[]> {
  const onShelf = sql`repository_id = ${repository_id} and family = ${family}`;
  await forgetOldReports(tx, repository_id, now);
  const { rows } = await sql<Tally>`
    with known as (select fingerprint from reports where ${onShelf} and severity = ${CRITICAL})
    insert into reports
      (repository_id, family, first_seen_at, last_seen_at, fingerprint, severity, count, sample)
    select ${repository_id}, ${family}, ${now}, ${now}, * from unnest(
      ${sightings.map(({ fingerprint }) => fingerprint)}::text[],
      ${sightings.map(({ severity }) => SEVERITIES.indexOf(severity))}::integer[],
      ${sightings.map(({ count }) => count)}::bigint[],
      ${sightings.map(({ sample }) => JSON.stringify(sample))}::json[]
    )
    on conflict (repository_id, family, fingerprint) do update set
      count = reports.count + excluded.count,
      severity = greatest(reports.severity, excluded.severity),
      last_seen_at = greatest(reports.last_seen_at, excluded.last_seen_at)
    returning fingerprint, count,
      severity = ${CRITICAL} and fingerprint not in (select fingerprint from known) as became_critical
  `.execute(tx);
  const evicted = await sql<{ fingerprint: string }>`
    delete from reports where ${onShelf} and fingerprint in (
      select fingerprint from reports where ${onShelf}
      order by severity desc, count desc, last_seen_at desc, fingerprint
      offset ${INGEST_LIMITS.kinds}
    ) returning fingerprint`.execute(tx);
  const gone = new Set(evicted.rows.map(({ fingerprint }) => fingerprint));
  return rows.filter(({ fingerprint }) => !gone.has(fingerprint));
}

export async function forgetOldReports(db: Db, repositoryId: number, now: string): Promise<void> {
  await db
    .deleteFrom("reports")
    .where("repository_id", "=", repositoryId)
    .where("last_seen_at", "<", daysBefore(now, INGEST_LIMITS.keptDays))
    .execute();
}

/** The gravest first, and then the most frequent. */
export async function reportsSince(db: Db, repositoryId: number, since: string): Promise<Report[]> {
  const rows = await db
    .selectFrom("reports")
    .select(["family", "fingerprint", "severity", "count", "sample"])
    .select(["first_seen_at", "last_seen_at"])
    .where("repository_id", "=", repositoryId)
    .where("last_seen_at", ">=", since)
    .orderBy("severity", "desc")
    .orderBy("count", "desc")
    .orderBy("fingerprint")
    .execute();
  return rows.map(({ severity, sample, ...row }) => ({
    ...row,
    severity: SEVERITIES[severity] ?? "critical",
    sample: sampleSchema.parse(sample),
  }));
}
