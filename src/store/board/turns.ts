import type { Owner } from "../../model/subject.js";
import type { Db } from "../tables.js";

/**
 * An installation's repositories take turns to write, because they share its rate limits and may
 * share a board. Unlike a lock, a turn keeps no worker waiting. Gives whether it was taken.
 */
export async function takeTurn(
  db: Db,
  repository: Owner,
  period: { now: string; until: string },
): Promise<boolean> {
  const turn = { holder: repository.id, until: period.until };
  const taken = await db
    .insertInto("board_turns")
    .values({ installation_id: repository.installation_id, ...turn })
    .onConflict((conflict) =>
      conflict
        .column("installation_id")
        .doUpdateSet(turn)
        .where((row) =>
          row.or([
            row("board_turns.until", "<=", period.now),
            // Its last job died holding the turn.
            row("board_turns.holder", "=", repository.id),
          ]),
        ),
    )
    .returning("holder")
    .executeTakeFirst();
  return taken !== undefined;
}

/** Nobody gets a turn before `restUntil`. Null lets the next go at once. */
export async function endTurn(db: Db, repository: Owner, restUntil: string | null): Promise<void> {
  await db
    .updateTable("board_turns")
    .set({ holder: null, until: restUntil ?? new Date(0).toISOString() })
    .where("installation_id", "=", repository.installation_id)
    .where("holder", "=", repository.id)
    .execute();
}

/** When the installation's rest ends, if it is resting. */
export async function restingUntil(db: Db, repository: Owner, now: string): Promise<string | null> {
  const rest = await db
    .selectFrom("board_turns")
    .select("until")
    .where("installation_id", "=", repository.installation_id)
    .where("holder", "is", null)
    .where("until", ">", now)
    .executeTakeFirst();
  return rest?.until ?? null;
}
