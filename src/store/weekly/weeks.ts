import { type Insertable, type Selectable, sql, type Updateable } from "kysely";
import type { Db, Tables } from "../tables.js";

export type StoredWeek = Selectable<Tables["weeks"]>;

type WeekId = Pick<StoredWeek, "repository_id" | "week">;

const KEY_PREFIX = "weekly:";

/** The key of a week's issue among the App's own, and its subject in the ledger. */
export function weekKey(week: string): string {
  return KEY_PREFIX + week;
}

/** Since when the repository has had a schedule. */
export async function armedAt(db: Db, repositoryId: number): Promise<string | null> {
  const armed = await db
    .selectFrom("weekly_schedules")
    .select("armed_at")
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return armed?.armed_at ?? null;
}

/** Gives `armedAt`, which is `now` the first time. */
export async function armSchedule(db: Db, repositoryId: number, now: string): Promise<string> {
  const armed = await armedAt(db, repositoryId);
  if (armed === null) {
    const schedule = { repository_id: repositoryId, armed_at: now };
    await db.insertInto("weekly_schedules").values(schedule).execute();
  }
  return armed ?? now;
}

export async function disarmSchedule(db: Db, repositoryId: number): Promise<void> {
  await db.deleteFrom("weekly_schedules").where("repository_id", "=", repositoryId).execute();
}

/** The newest week, or the newest that fits the filter. */
export async function latestWeek(
  db: Db,
  repositoryId: number,
  { states, before }: { states?: readonly StoredWeek["state"][]; before?: string } = {},
): Promise<StoredWeek | null> {
  let weeks = db.selectFrom("weeks").selectAll().where("repository_id", "=", repositoryId);
  if (states !== undefined) {
    weeks = weeks.where("state", "in", states);
  }
  if (before !== undefined) {
    weeks = weeks.where("week", "<", before);
  }
  return (await weeks.orderBy("week", "desc").limit(1).executeTakeFirst()) ?? null;
}

/** The oldest week whose issue differs from its record, or was changed by someone else. */
export async function nextUntendedWeek(db: Db, repositoryId: number): Promise<StoredWeek | null> {
  const week = await db
    .selectFrom("weeks")
    .innerJoin("own_issues", (join) =>
      join
        .onRef("own_issues.repository_id", "=", "weeks.repository_id")
        .on("key", "=", sql<string>`${KEY_PREFIX} || week`),
    )
    .selectAll("weeks")
    .where("weeks.repository_id", "=", repositoryId)
    .where("state", "in", ["current", "past"])
    .where(sql<boolean>`(outdated or touches > touches_seen)`)
    .orderBy("week")
    .limit(1)
    .executeTakeFirst();
  return week ?? null;
}

export function keepWeek(db: Db, week: Insertable<Tables["weeks"]>): Promise<StoredWeek> {
  const { lead, report, state } = week;
  return db
    .insertInto("weeks")
    .values(week)
    .onConflict((clash) =>
      clash.columns(["repository_id", "week"]).doUpdateSet({ lead, report, state, outdated: true }),
    )
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function updateWeek(
  db: Db,
  { repository_id, week }: WeekId,
  changes: Updateable<Tables["weeks"]>,
): Promise<void> {
  await db
    .updateTable("weeks")
    .set(changes)
    .where((row) => row.and({ repository_id, week }))
    .execute();
}

export async function noteWritten(db: Db, id: WeekId, digest: string): Promise<void> {
  await db
    .updateTable("weeks")
    .set({ written: sql`array_append(array_remove(written, ${digest}), ${digest})` })
    .where((row) => row.and({ repository_id: id.repository_id, week: id.week }))
    .execute();
}
