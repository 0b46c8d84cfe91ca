import { type RawBuilder, sql } from "kysely";
import { definitionDigest, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Failure, Measure } from "../../rules/proposals/history.js";
import type { Db } from "../tables.js";

/** A trend compares a period's first runs with its last, so those between are not read. */
const RUNS_AT_EACH_END = 25;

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
    with measured as (
      select max(evidence.sequence) as sequence, endpoint_id, runs.created_at as at, runs.url
      from runs join evidence using (run_id)
      join unnest(
        ${targets.map(({ endpoint }) => endpoint.endpoint_id)}::text[],
        ${targets.map(definitionDigest)}::text[]
      ) as wanted (endpoint_id, definition_digest) using (endpoint_id, definition_digest)
      where runs.repository_id = ${repositoryId} and runs.created_at >= ${since}
        and evidence.repository_id = ${repositoryId} and evidence.subject = 'repository'
        and evidence.state = 'reported'
      group by endpoint_id, runs.run_id, evidence.attempt
    ), placed as (
      select *, least(
        row_number() over (partition by endpoint_id order by sequence),
        row_number() over (partition by endpoint_id order by sequence desc)
      ) as from_an_end
      from measured
    )
    select placed.endpoint_id, at, url,
      ${inOutcome('"status":"(\\w+)"')} as status,
      ${inOutcome('"duration_ms":([0-9.]+)')}::float8 as duration_ms,
      ${inOutcome('"coverage":([0-9.]+)')}::float8 as coverage,
      ${inOutcome('"errors":([0-9]+)')}::bigint + ${inOutcome('"warnings":([0-9]+)')}::bigint as findings
    from placed join evidence using (sequence)
    where from_an_end <= ${RUNS_AT_EACH_END}
    order by sequence`.execute(db);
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
