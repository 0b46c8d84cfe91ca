import type { Insertable, Selectable, Updateable } from "kysely";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

type Table = Tables["agent_reservations"];
export type StoredReservation = Selectable<Table>;

export async function keepReservation(db: Db, reservation: Insertable<Table>): Promise<void> {
  await db
    .insertInto("agent_reservations")
    .values({ ...reservation, globs: json(reservation.globs) })
    .execute();
}

export async function findReservation(db: Db, runId: string): Promise<StoredReservation | null> {
  const found = db.selectFrom("agent_reservations").selectAll().where("run_id", "=", runId);
  return (await found.executeTakeFirst()) ?? null;
}

export async function updateReservation(
  db: Db,
  runId: string,
  changes: Omit<Updateable<Table>, "globs">,
): Promise<void> {
  await db.updateTable("agent_reservations").set(changes).where("run_id", "=", runId).execute();
}

/** Those that run, that started at `since` or later, or that are for one of `units`. Oldest first. */
export function reservationsOf(
  db: Db,
  repositoryId: number,
  { since, units = [] }: { since?: string; units?: readonly number[] } = {},
): Promise<StoredReservation[]> {
  return db
    .selectFrom("agent_reservations")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where((row) =>
      row.or([
        row("ended_at", "is", null),
        ...(since === undefined ? [] : [row("started_at", ">=", since)]),
        ...(units.length === 0 ? [] : [row("unit_number", "in", units)]),
      ]),
    )
    .orderBy("started_at")
    .orderBy("run_id")
    .execute();
}

/** Marks the runs under way in a repository, or for one of its units, and gives their ids. */
export async function stopReservations(
  db: Db,
  repositoryId: number,
  unit: number | null,
  now: string,
): Promise<string[]> {
  const rows = await db
    .updateTable("agent_reservations")
    .set({ stopped_at: now })
    .where("repository_id", "=", repositoryId)
    .where("ended_at", "is", null)
    .where("stopped_at", "is", null)
    .$if(unit !== null, (runs) => runs.where("unit_number", "=", unit ?? 0))
    .returning("run_id")
    .execute();
  return rows.map(({ run_id }) => run_id).sort();
}
