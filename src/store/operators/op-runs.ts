import { type Selectable, sql } from "kysely";
import { z } from "zod";
import { operatorSchema } from "../../model/config/operator.js";
import { type OpRun, opRunSchema } from "../../model/op-run.js";
import type { Operator } from "../../model/operator.js";
import { dayOf } from "../../rules/frontier/days.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

type Row = Selectable<Tables["op_runs"]>;
type Reply = Pick<Row, "reply_wanted" | "reply_tried" | "reply_id" | "reply_digest">;

export interface StoredOpRun extends Reply {
  run: OpRun;
  operator: Operator;
}

const originSchema = z.looseObject({
  built_in: z.boolean(),
  carried_out_by: z.enum(["action", "app", "agent", "person"]),
});

function toStored(row: Row): StoredOpRun {
  const { reply_wanted, reply_tried, reply_id, reply_digest } = row;
  const { built_in, carried_out_by, ...definition } = originSchema.parse(row.operator);
  const operator = { ...operatorSchema.parse(definition), built_in, carried_out_by };
  const run = opRunSchema.parse(row.record);
  return { run, operator, reply_wanted, reply_tried, reply_id, reply_digest };
}

/** False when a run with this key exists already. */
export async function keepOpRun(
  db: Db,
  request: Pick<Row, "repository_id" | "key" | "reply_wanted">,
  { run, operator }: Pick<StoredOpRun, "run" | "operator">,
): Promise<boolean> {
  const { op_run_id, op_id, unit_number, started_at } = run;
  const columns = { op_run_id, op_id, unit_number, started_at };
  const kept = await db
    .insertInto("op_runs")
    .values({
      ...request,
      ...columns,
      thread_number: run.thread?.number ?? null,
      record: json(run),
      operator: json(operator),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("op_run_id")
    .executeTakeFirst();
  return kept !== undefined;
}

export async function updateOpRun(db: Db, run: OpRun): Promise<void> {
  await db
    .updateTable("op_runs")
    .set({ record: json(run), ended_at: run.ended_at })
    .where("op_run_id", "=", run.op_run_id)
    .execute();
}

export async function updateReply(db: Db, opRunId: string, changes: Partial<Reply>): Promise<void> {
  await db.updateTable("op_runs").set(changes).where("op_run_id", "=", opRunId).execute();
}

export async function findOpRun(
  db: Db,
  repositoryId: number,
  by: { op_run_id: string } | { key: string },
): Promise<StoredOpRun | null> {
  const row = await db
    .selectFrom("op_runs")
    .selectAll()
    .where((run) => run.and({ repository_id: repositoryId, ...by }))
    .executeTakeFirst();
  return row ? toStored(row) : null;
}

export async function openOpRuns(
  db: Db,
  repositoryId: number,
  threadNumber: number,
): Promise<StoredOpRun[]> {
  const rows = await db
    .selectFrom("op_runs")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("thread_number", "=", threadNumber)
    .where("ended_at", "is", null)
    .orderBy("started_at")
    .execute();
  return rows.map(toStored);
}

/** Those that began at `since` or later, oldest first. */
export async function opRunsSince(db: Db, repositoryId: number, since: string): Promise<OpRun[]> {
  const rows = await db
    .selectFrom("op_runs")
    .select("record")
    .where("repository_id", "=", repositoryId)
    .where("started_at", ">=", since)
    .orderBy("started_at")
    .execute();
  return rows.map(({ record }) => opRunSchema.parse(record));
}

/** The newest finished run of each of these operators on the default branch. */
export async function lastOpRuns(
  db: Db,
  repositoryId: number,
  opIds: readonly string[],
): Promise<OpRun[]> {
  const pulls = db.selectFrom("pulls").select("number").where("repository_id", "=", repositoryId);
  const rows = await db
    .selectFrom("op_runs")
    .distinctOn("op_id")
    .select("record")
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`op_id = any(${opIds}::text[])`)
    .where("ended_at", "is not", null)
    .where((run) => run("thread_number", "is", null).or("thread_number", "not in", pulls))
    .orderBy("op_id")
    .orderBy("started_at", "desc")
    .execute();
  return rows.map(({ record }) => opRunSchema.parse(record));
}

/** The most days on which any one operator ran for a unit. */
export async function operatorDays(
  db: Db,
  repositoryId: number,
  unitNumber: number,
  timezone = "UTC",
): Promise<number> {
  const rows = await db
    .selectFrom("op_runs")
    .select(["op_id", "started_at"])
    .where(sql<boolean>`repository_id = ${repositoryId} and unit_number = ${unitNumber}`)
    .execute();
  const days = new Map<string, Set<string>>();
  for (const { op_id, started_at } of rows) {
    const day = dayOf(started_at, timezone);
    days.set(op_id, (days.get(op_id) ?? new Set<string>()).add(day));
  }
  return Math.max(0, ...[...days.values()].map(({ size }) => size));
}
