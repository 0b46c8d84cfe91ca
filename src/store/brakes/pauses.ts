import type { Pause } from "../../model/brakes/pause.js";
import type { Db } from "../tables.js";
import { storableText } from "../values.js";

/** Null widens it: to the whole repository, or to the whole server. */
export interface PauseTarget {
  repository_id: number | null;
  unit: number | null;
}

const ALL = 0;

/** Those that bear on a repository, widest first. */
export async function pausesOf(db: Db, repositoryId: number | null): Promise<Pause[]> {
  const rows = await db
    .selectFrom("agent_pauses")
    .selectAll()
    .where("repository_id", "in", [ALL, repositoryId ?? ALL])
    .orderBy("repository_id")
    .orderBy("unit_number")
    .execute();
  return rows.map(({ repository_id, unit_number, paused_by, reason, since }) => {
    const within = unit_number === ALL ? "repository" : "unit";
    return {
      covers: repository_id === ALL ? "everything" : within,
      unit: unit_number === ALL ? null : unit_number,
      by: paused_by,
      reason,
      since,
    };
  });
}

/** False if it was paused already, and then the first pause stands. */
export async function keepPause(
  db: Db,
  { repository_id, unit }: PauseTarget,
  { by, reason, since }: Pick<Pause, "by" | "reason" | "since">,
): Promise<boolean> {
  const kept = await db
    .insertInto("agent_pauses")
    .values({
      repository_id: repository_id ?? ALL,
      unit_number: unit ?? ALL,
      paused_by: storableText(by),
      reason: reason && storableText(reason),
      since,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("since")
    .executeTakeFirst();
  return kept !== undefined;
}

/** False if there was none. */
export async function removePause(db: Db, { repository_id, unit }: PauseTarget): Promise<boolean> {
  const removed = await db
    .deleteFrom("agent_pauses")
    .where("repository_id", "=", repository_id ?? ALL)
    .where("unit_number", "=", unit ?? ALL)
    .returning("since")
    .executeTakeFirst();
  return removed !== undefined;
}
