import { type RawBuilder, sql } from "kysely";
import { definitionDigest, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Failure, Measure } from "../../rules/proposals/history.js";
import type { Db } from "../tables.js";

/** Of one endpoint. It bounds the work for a repository that merges all day. */
const MOST_MEASURES = 200;

/** Read as text, since PostgreSQL can't look inside JSON that holds a NUL. */
function inOutcome(pattern: string): RawBuilder<string | null> {
  return sql`substring(outcome::text from ${pattern})`;
}

/** Oldest first. A pull request's run counts once it stands for the default branch. */
export async function measuresSince(
  db: Db,
  repositoryId: number,
  targets: readonly ProjectEndpoint[],
  since: string,
): Promise<Measure[]> {
  const { rows } = await sql<Measure>`
    select wanted.endpoint_id, runs.created_at as at, runs.url,
      ${inOutcome('"status":"(\\w+)"')} as status,
      ${inOutcome('"duration_ms":([0-9.]+)')}::float8 as duration_ms,
      ${inOutcome('"coverage":([0-9.]+)')}::float8 as coverage,
      ${inOutcome('"errors":([0-9]+)')}::bigint + ${inOutcome('"warnings":([0-9]+)')}::bigint as findings
    from unnest(
      ${targets.map(({ endpoint }) => endpoint.endpoint_id)}::text[],
      ${targets.map(definitionDigest)}::text[]
    ) as wanted (endpoint_id, definition_digest), lateral (
      select distinct on (run_id, attempt) run_id, sequence, outcome from (
        select * from evidence
        where repository_id = ${repositoryId} and subject = 'repository'
          and endpoint_id = wanted.endpoint_id and definition_digest = wanted.definition_digest
          and state = 'reported'
        order by sequence desc limit ${MOST_MEASURES}
      ) as newest
      order by run_id, attempt, sequence desc
    ) as measured
    join runs using (run_id)
    where runs.created_at >= ${since}
    order by measured.sequence`.execute(db);
  return rows;
}

export interface PlacedFailure extends Failure {
  repository_id: number;
}

/** On these repositories' default branches and pull requests, oldest first. */
export async function failuresSince(
  db: Db,
  repositoryIds: readonly number[],
  since: string,
): Promise<PlacedFailure[]> {
  const { rows } = await sql<PlacedFailure>`
    select runs.repository_id, endpoint_id, run_id, runs.created_at as at, runs.url,
      coalesce(${inOutcome('"failure_class":"(\\w+)"')}, 'unknown') as class,
      substring(evidence.subject from '^pull:([0-9]+)$')::integer as pull,
      ${inOutcome('"retried_after":"(\\w+)"')} is not null as second_try,
      exists (
        select from evidence as later
        where later.repository_id = evidence.repository_id and later.subject = evidence.subject
          and later.endpoint_id = evidence.endpoint_id and later.sequence > evidence.sequence
          and later.state = 'reported' and later.status is distinct from 'FAIL'
      ) as mended
    from runs join evidence using (run_id)
    where runs.repository_id = any(${repositoryIds}::bigint[]) and runs.created_at >= ${since}
      and status = 'FAIL' and reused_from is null
      and (evidence.subject = 'repository' or evidence.subject like 'pull:%')
    order by evidence.sequence`.execute(db);
  return rows;
}
