import { type Selectable, sql } from "kysely";
import { z } from "zod";
import { linkedUnitSchema } from "../../model/gate/facts.js";
import type { PullThread } from "../../model/thread.js";
import type { Db, Tables } from "../tables.js";
import { json, storableText } from "../values.js";
import { WORK_KINDS } from "./links.js";
import { inThread, type ThreadId } from "./threads.js";

/** The change as of the last time that every command on it had been handled. */
const lastSeenSchema = z.object({
  head: z.string(),
  base_ref: z.string(),
  plans_digest: z.string(),
});
export type LastSeen = z.infer<typeof lastSeenSchema>;

/** What a head touched and proved, which counts towards its units once it is merged. */
const workSchema = linkedUnitSchema.shape.merged.extend({ head: z.string() });
export type Work = z.infer<typeof workSchema>;

type Row = Selectable<Tables["pulls"]>;

export interface StoredPull extends Row {
  last_seen: LastSeen | null;
  work: Work | null;
}

function toPull(row: Row): StoredPull {
  return {
    ...row,
    last_seen: lastSeenSchema.nullable().parse(row.last_seen),
    work: workSchema.nullable().parse(row.work),
  };
}

export async function findPull(db: Db, thread: ThreadId): Promise<StoredPull | null> {
  const row = await db.selectFrom("pulls").selectAll().where(inThread(thread)).executeTakeFirst();
  return row ? toPull(row) : null;
}

/** Those that work on a unit, oldest first. */
export async function pullsOn(
  db: Db,
  unit: ThreadId,
): Promise<(StoredPull & { closes: boolean })[]> {
  const rows = await db
    .selectFrom("links")
    .innerJoin("pulls", (join) =>
      join.onRef("pulls.repository_id", "=", "links.repository_id").onRef("number", "=", "source"),
    )
    .selectAll("pulls")
    .select("kind")
    .where("links.repository_id", "=", unit.repository_id)
    .where("target", "=", unit.number)
    .where("kind", "in", WORK_KINDS)
    .orderBy("number")
    .execute();
  return rows.map(({ kind, ...row }) => ({ ...toPull(row), closes: kind === "closes" }));
}

export async function notePull(
  db: Db,
  repositoryId: number,
  pull: PullThread,
): Promise<StoredPull> {
  const present = {
    state: pull.state,
    title: storableText(pull.title),
    url: pull.url,
    head: pull.head,
    base_ref: pull.base_ref,
    merge_commit: pull.merge_commit,
  };
  const row = await db
    .insertInto("pulls")
    .values({
      repository_id: repositoryId,
      number: pull.number,
      activity_at: pull.updated_at,
      ...present,
    })
    .onConflict((conflict) => conflict.columns(["repository_id", "number"]).doUpdateSet(present))
    .returningAll()
    .executeTakeFirstOrThrow();
  return toPull(row);
}

type PullChanges = Partial<Pick<StoredPull, "state" | "check_name" | "wants_activity">> & {
  last_seen?: LastSeen;
  work?: Work;
};

export async function updatePull(db: Db, thread: ThreadId, changes: PullChanges): Promise<void> {
  const { last_seen, work, ...plain } = changes;
  await db
    .updateTable("pulls")
    .set({ ...plain, last_seen: last_seen && json(last_seen), work: work && json(work) })
    .where(inThread(thread))
    .execute();
}

/** Notes that people did something on these. Gives those for which that is reason to judge again. */
export async function noteActivity(
  db: Db,
  threads: readonly ThreadId[],
  at: string,
): Promise<ThreadId[]> {
  if (threads.length === 0) {
    return [];
  }
  // Locked in one order, so that two batches which overlap cannot deadlock.
  const { rows } = await sql<ThreadId & { wants_activity: boolean }>`
    update pulls set activity_at = greatest(activity_at, ${at}::timestamptz)
    where (repository_id, number) in (
      select repository_id, number from pulls join unnest(
        ${threads.map(({ repository_id }) => repository_id)}::bigint[],
        ${threads.map(({ number }) => number)}::integer[]
      ) as active (repository_id, number) using (repository_id, number)
      order by repository_id, number
      for no key update of pulls
    )
    returning repository_id, number, wants_activity`.execute(db);
  return rows.filter(({ wants_activity }) => wants_activity);
}

export interface OpenPull {
  number: number;
  head: string;
  url: string;
  check_name: string | null;
  /** Null until this head is judged. */
  verdict: string | null;
}

export function openPulls(
  db: Db,
  repositoryId: number,
  filter: { head?: string; base_ref?: string } = {},
): Promise<OpenPull[]> {
  return db
    .selectFrom("pulls")
    .leftJoin("decisions", (join) =>
      join
        .onRef("decisions.repository_id", "=", "pulls.repository_id")
        .on("decisions.subject", "=", sql<string>`'pull:' || pulls.number`)
        .onRef("decisions.commit", "=", "pulls.head"),
    )
    .select(["number", "head", "url", "check_name", "verdict"])
    .where("pulls.repository_id", "=", repositoryId)
    .where((pull) => pull.and({ state: "open", ...filter }))
    .orderBy("number")
    .execute();
}
