import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import type { Subject } from "../../model/subject.js";
import type { Db, JobState } from "../tables.js";
import { storableText } from "../values.js";
import { addTurns, type Turn } from "./turns.js";

const LONGEST_ERROR = 2_000;

export interface ClaimedJob {
  subject: Subject;
  /** Counts this one, and those that ended with their worker's death. */
  attempts: number;
  /** How much longer its installation is rate limited. */
  pausedMs: number;
}

export interface NextRun {
  state: Extract<JobState, "waiting" | "retrying">;
  delayMs: number;
  attempts: number;
  error?: string;
}

/** Marks the job as running. Null means that the turn is void. */
export async function claimJob(db: Db, turn: Turn): Promise<ClaimedJob | null> {
  const { rows } = await sql<ClaimedJob>`
    update jobs set state = 'running', again = false, attempts = attempts + 1
    where key = ${turn.key} and ticket = ${turn.ticket} and state <> 'parked'
    returning subject, attempts, greatest(0, (
      select ceil(extract(epoch from until - now()) * 1000)::bigint
      from paused_installations where installation_id = jobs.installation_id
    )) as "pausedMs"`.execute(db);
  return rows[0] ?? null;
}

export async function finishJob(db: Db, turn: Turn): Promise<void> {
  const { numDeletedRows } = await db
    .deleteFrom("jobs")
    .where((job) => job.and({ ...turn, again: false }))
    .executeTakeFirstOrThrow();
  if (numDeletedRows === 0n) {
    await rescheduleJob(db, turn, { state: "waiting", delayMs: 0, attempts: 0 });
  }
}

/** Keeps the job with its error, unless it was enqueued during this last attempt. */
export async function parkJob(db: Db, turn: Turn, error: string): Promise<void> {
  const { numUpdatedRows } = await db
    .updateTable("jobs")
    .set({ state: "parked", last_error: storableError(error) })
    .where((job) => job.and({ ...turn, again: false }))
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) {
    await rescheduleJob(db, turn, { state: "waiting", delayMs: 0, attempts: 0, error });
  }
}

export async function rescheduleJob(db: Db, turn: Turn, next: NextRun): Promise<void> {
  await sql`
    with due as (
      update jobs set
        state = ${next.state},
        ticket = ${randomUUID()},
        again = false,
        attempts = ${next.attempts},
        last_error = ${next.error === undefined ? null : storableError(next.error)}
      where key = ${turn.key} and ticket = ${turn.ticket}
      returning key, ticket, installation_id, urgent
    ),
    ${addTurns(next.delayMs)}`.execute(db);
}

export async function pauseInstallation(db: Db, id: number, delayMs: number): Promise<void> {
  await sql`
    insert into paused_installations (installation_id, until)
    values (${id}, now() + ${delayMs} * interval '1 millisecond')
    on conflict (installation_id) do update
      set until = greatest(paused_installations.until, excluded.until)`.execute(db);
}

function storableError(error: string): string {
  return storableText(error.slice(0, LONGEST_ERROR));
}
