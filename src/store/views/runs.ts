import { sql } from "kysely";
import { NO_OUTCOME, type Outcome, outcomeSchema } from "../../model/evidence.js";
import { type StoredRun, toRun } from "../gate/runs.js";
import type { EvidenceState } from "../gate/tables.js";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";

export interface RunFilter {
  subject?: string;
  /** Only runs with a lower sequence number. */
  before?: number;
  limit: number;
}

/** Newest first. */
export async function listRuns(
  db: Db,
  repositoryId: number,
  { subject, before, limit }: RunFilter,
): Promise<StoredRun[]> {
  const rows = await db
    .selectFrom("runs")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .$if(subject !== undefined, (runs) => runs.where("subject", "=", storableText(subject ?? "")))
    .$if(before !== undefined, (runs) => runs.where("sequence", "<", before ?? 0))
    .orderBy("sequence", "desc")
    .limit(limit)
    .execute();
  return rows.map(toRun);
}

export interface RunOutcome extends Outcome {
  run_id: string;
  endpoint_id: string;
  state: EvidenceState;
}

/** What each run's newest attempt came to: its evidence, or its operator's steps. */
export async function runOutcomes(db: Db, runs: readonly StoredRun[]): Promise<RunOutcome[]> {
  const ids = runs.map(({ run_id }) => run_id);
  const attempts = runs.map(({ attempt }) => attempt);
  const { rows } = await sql<Omit<RunOutcome, keyof Outcome> & { outcome: unknown }>`
    select wanted.run_id, found.*
    from unnest(${ids}::text[], ${attempts}::integer[]) as wanted (run_id, attempt), lateral (
      select endpoint_id, state, outcome from evidence
      where run_id = wanted.run_id and attempt = wanted.attempt and reused_from is null
      union all
      select endpoint_id, 'reported', outcome from op_run_outcomes where run_id = wanted.run_id
      order by endpoint_id
    ) as found`.execute(db);
  return rows.map(({ outcome, ...row }) => ({
    ...row,
    ...outcomeSchema.parse(outcome ?? NO_OUTCOME),
  }));
}

export interface Execution extends Pick<Outcome, "result"> {
  endpoint_id: string;
  run_id: string;
  key: string;
}

/** The last times that each of these endpoints really ran, on any branch, newest first. */
export async function recentExecutions(
  db: Db,
  repositoryId: number,
  endpointIds: readonly string[],
  limit: number,
): Promise<Execution[]> {
  const { rows } = await sql<Omit<Execution, "result"> & { outcome: unknown }>`
    select recent.endpoint_id, recent.run_id, recent.key, recent.outcome
    from unnest(${endpointIds}::text[]) as wanted, lateral (
      select endpoint_id, run_id, key, outcome, sequence from evidence
      where repository_id = ${repositoryId} and endpoint_id = wanted
        and status is not null and reused_from is null
      order by sequence desc limit ${limit}
    ) as recent
    order by recent.sequence desc`.execute(db);
  return rows.map(({ outcome, ...row }) => ({
    ...row,
    result: outcomeSchema.parse(outcome).result,
  }));
}
