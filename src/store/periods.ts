import type { Db } from "./tables.js";

/** True for one caller in each period, so that one of several processes does a periodic task. */
export async function claimPeriod(
  db: Db,
  name: string,
  now: string,
  everyMs: number,
): Promise<boolean> {
  const onePeriodAgo = new Date(Date.parse(now) - everyMs).toISOString();
  const onePeriodAhead = new Date(Date.parse(now) + everyMs).toISOString();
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
