import { sql } from "kysely";
import { type FrontierUnit, frontierUnitSchema } from "../../model/frontier.js";
import { PRIORITY_RANKS } from "../../rules/frontier/units.js";
import { inThread, type ThreadId } from "../gate/threads.js";
import type { Db } from "../tables.js";
import { json, storableText } from "../values.js";

const OPEN_STATES = ["idea", "active", "blocked"];

export async function findUnit(db: Db, thread: ThreadId): Promise<FrontierUnit | null> {
  const row = await db
    .selectFrom("units")
    .select("unit")
    .where(inThread(thread))
    .executeTakeFirst();
  return row ? frontierUnitSchema.parse(row.unit) : null;
}

export async function keepUnit(db: Db, repository_id: number, unit: FrontierUnit): Promise<void> {
  const values = {
    state: unit.state,
    waiting: unit.waiting_on_wip_cap,
    rank: PRIORITY_RANKS[unit.priority],
    project_id: unit.project_id && storableText(unit.project_id),
    unit: json(unit),
  };
  await db
    .insertInto("units")
    .values({ repository_id, number: unit.number, ...values })
    .onConflict((conflict) => conflict.columns(["repository_id", "number"]).doUpdateSet(values))
    .execute();
}

/** True when there was one. */
export async function deleteUnit(db: Db, thread: ThreadId): Promise<boolean> {
  const rows = await db.deleteFrom("units").where(inThread(thread)).returning("number").execute();
  return rows.length > 0;
}

export async function listUnits(
  db: Db,
  repositoryId: number,
  which: "open" | "all",
): Promise<FrontierUnit[]> {
  const rows = await db
    .selectFrom("units")
    .select("unit")
    .where("repository_id", "=", repositoryId)
    .$if(which === "open", (units) => units.where("state", "in", OPEN_STATES))
    .orderBy("number")
    .execute();
  return rows.map(({ unit }) => frontierUnitSchema.parse(unit));
}

export async function openUnitsOf(
  db: Db,
  repositoryId: number,
  projectIds: readonly string[],
): Promise<number[]> {
  const rows = await db
    .selectFrom("units")
    .select("number")
    .where("repository_id", "=", repositoryId)
    .where("state", "in", OPEN_STATES)
    .where(sql<boolean>`project_id = any(${projectIds}::text[])`)
    .execute();
  return rows.map(({ number }) => number);
}

/** The waiting units that there is a place for, in their order: by priority, then oldest first. */
export async function unitsWithRoom(db: Db, repositoryId: number, cap: number): Promise<number[]> {
  const units = db.selectFrom("units").where("repository_id", "=", repositoryId);
  const { active } = await units
    .select(({ fn }) => fn.countAll<number>().as("active"))
    .where("state", "=", "active")
    .executeTakeFirstOrThrow();
  const rows = await units
    .select("number")
    .where(sql<boolean>`waiting`)
    .orderBy("rank")
    .orderBy("number")
    .limit(Math.max(0, cap - active))
    .execute();
  return rows.map(({ number }) => number);
}
