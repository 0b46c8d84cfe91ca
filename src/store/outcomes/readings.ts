import { sql } from "kysely";
import { outcomeSchema } from "../../model/evidence.js";
import type { EndpointResult } from "../../model/result.js";
import { WORK_KINDS } from "../gate/links.js";
import type { Db } from "../tables.js";

export interface BranchRun {
  run_id: string;
  run_url: string | null;
  commit: string;
  /** Null while it runs. */
  result: EndpointResult | null;
}

export interface Period {
  /** Null for no start. */
  from: string | null;
  /** The first moment outside it. */
  to: string;
}

/**
 * An endpoint's newest run that tested the default branch as it stood in a period. Evidence that a
 * merge reuses was made earlier, so it counts from when its commit landed.
 */
export async function newestRunIn(
  db: Db,
  of: { repository_id: number; subject: string; endpoint_id: string },
  { from, to }: Period,
): Promise<BranchRun | null> {
  const { rows } = await sql<Omit<BranchRun, "result"> & { outcome: unknown }>`
    select run_id, runs.url as run_url, evidence.commit, outcome
    from evidence join runs using (run_id), lateral (
      select greatest(runs.created_at, min(at)) as at from landings
      where repository_id = evidence.repository_id and tip = evidence.commit
        and evidence.reused_from is not null
    ) as tested
    where evidence.repository_id = ${of.repository_id} and evidence.subject = ${of.subject}
      and endpoint_id = ${of.endpoint_id} and evidence.state in ('reported', 'running')
      and tested.at >= ${from ?? "-infinity"} and tested.at < ${to}
    order by tested.at desc, evidence.sequence desc
    limit 1`.execute(db);
  const [row] = rows;
  if (row === undefined) {
    return null;
  }
  const { outcome, ...run } = row;
  return { ...run, result: outcomeSchema.nullable().parse(outcome)?.result ?? null };
}

/** When the first and the last of a unit's pull requests reached the default branch, within its window. */
export async function landingTimes(
  db: Db,
  repositoryId: number,
  { unit, due_at }: { unit: number; due_at: string },
): Promise<{ first: string | null; last: string | null }> {
  return db
    .selectFrom("links")
    .innerJoin("landings", (join) =>
      join
        .onRef("landings.repository_id", "=", "links.repository_id")
        .onRef("landings.pull", "=", "links.source"),
    )
    .select(({ fn }) => [fn.min("at").as("first"), fn.max("at").as("last")])
    .where("links.repository_id", "=", repositoryId)
    .where("target", "=", unit)
    .where("kind", "in", WORK_KINDS)
    .where("at", "<", due_at)
    .executeTakeFirstOrThrow();
}
