import type { Selectable } from "kysely";
import type { Db, Tables } from "../tables.js";

export type StoredSchedule = Selectable<Tables["schedules"]>;

export function schedulesOf(db: Db, repositoryId: number): Promise<StoredSchedule[]> {
  return db.selectFrom("schedules").selectAll().where("repository_id", "=", repositoryId).execute();
}

export async function keepSchedule(db: Db, schedule: StoredSchedule): Promise<void> {
  await db
    .insertInto("schedules")
    .values(schedule)
    .onConflict((conflict) => conflict.columns(["repository_id", "op_id"]).doUpdateSet(schedule))
    .execute();
}

export async function forgetSchedule(
  db: Db,
  { repository_id, op_id }: StoredSchedule,
): Promise<void> {
  await db
    .deleteFrom("schedules")
    .where((row) => row.and({ repository_id, op_id }))
    .execute();
}
