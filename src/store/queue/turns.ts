import { type RawBuilder, sql } from "kysely";
import { z } from "zod";

/*
 * A subject's state is its row in `jobs`. graphile-worker hands out turns to run it, and only the
 * turn that bears the row's ticket counts. The engine's own job keys would lose an enqueue that
 * races with the start of a run, and its named queues slow every fetch as subjects add up.
 */

export const TASK = "reconcile";

export const turnSchema = z.object({ key: z.string(), ticket: z.string() });

export type Turn = z.infer<typeof turnSchema>;

/** The engine retries a turn only when the database failed under it, and must not give up. */
const ENGINE_ATTEMPTS = 32_767;
const SMALL_BACKLOG = 8;
/** Counting further would be most of what a delivery costs the database. */
const LONGEST_COUNT = 128;

/**
 * Ends a statement that has defined `due`, rows of `jobs`, by giving each a turn in `delayMs`.
 *
 * A turn's priority falls each time that the backlog ahead of it in its own installation doubles,
 * so a quiet installation passes a busy one. At one depth, urgent subjects go first.
 */
export function addTurns(delayMs: number): RawBuilder<unknown> {
  return sql`
    backlog as materialized (
      select installation_id, urgent, (
        select count(*) from (
          select from jobs
          where state = 'waiting'
            and jobs.installation_id = lane.installation_id
            and jobs.urgent >= lane.urgent
          limit ${sql.lit(LONGEST_COUNT)}
        ) as ahead
      ) as size
      from (select distinct installation_id, urgent from due) as lane
    ),
    placed as (
      select key, ticket, urgent,
        size + row_number() over (partition by installation_id order by urgent desc, key) as place
      from due join backlog using (installation_id, urgent)
    )
    select count(*) from (
      select array_agg((
        ${sql.lit(TASK)},
        json_build_object('key', key, 'ticket', ticket),
        null,
        now() + ${delayMs} * interval '1 millisecond',
        ${sql.lit(ENGINE_ATTEMPTS)},
        null,
        2 * floor(ln(1 + (place - 1) / ${sql.lit(SMALL_BACKLOG)}) / ln(2)) + (not urgent)::int,
        null
      )::graphile_worker.job_spec) as specs
      from placed having count(*) > 0
    ) as batch, graphile_worker.add_jobs(batch.specs)`;
}
