import { timeAfter, timeBefore } from "../model/time.js";
import type { Db } from "./tables.js";

/** True for one caller in each period, so that one of several processes does a periodic task. */
export async function claimPeriod(
  db: Db,
  name: string,
  now: string,
  everyMs: number,
): Promise<boolean> {
  const onePeriodAgo = timeBefore(now, everyMs);
  const onePeriodAhead = timeAfter(now, everyMs);
  const claimed = await db
    .insertInto("periods")
    .values({ name, claimed_at: now })
    .onConflict((conflict) =>
      conflict
        .column("name")
        .doUpdateSet({ claimed_at: now })
        .where((row) =>
          row.or([
            row("periods.claimed_at", "<=", onePeriodAgo),
            // A claim by a clock that ran far ahead must not stop the task until that time comes.
            row("periods.claimed_at", ">", onePeriodAhead),
          ]),
        ),
    )
    .returning("name")
    .executeTakeFirst();
  return claimed !== undefined;
}

/** How far a task that works through a log has come. Null before its first turn. */
export async function findMark(db: Db, name: string): Promise<string | null> {
  const marks = db.selectFrom("periods").select("claimed_at").where("name", "=", name);
  return (await marks.executeTakeFirst())?.claimed_at ?? null;
}

export async function moveMark(db: Db, name: string, time: string): Promise<void> {
  await db
    .insertInto("periods")
    .values({ name, claimed_at: time })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ claimed_at: time }))
    .execute();
}
