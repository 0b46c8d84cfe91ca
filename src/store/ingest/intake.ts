import { sql } from "kysely";
import type { Db } from "../tables.js";

export interface Traffic {
  requests: number;
  errors: number;
}

/** Counts a request, and gives its minute's totals. The row's lock lets one in at a time. */
export function countRequest(
  tx: Db,
  repository_id: number,
  { now, errors }: { now: string; errors: number },
): Promise<Traffic> {
  const minute = `${now.slice(0, 16)}:00Z`;
  // Servers' clocks differ a little, and one that is behind must not begin a minute again.
  const isSameMinute = sql`excluded.minute <= report_intakes.minute`;
  return tx
    .insertInto("report_intakes")
    .values({ repository_id, minute, requests: 1, errors })
    .onConflict((clash) =>
      clash.column("repository_id").doUpdateSet({
        minute: sql`greatest(excluded.minute, report_intakes.minute)`,
        requests: sql`1 + case when ${isSameMinute} then report_intakes.requests else 0 end`,
        errors: sql`excluded.errors + case when ${isSameMinute} then report_intakes.errors else 0 end`,
      }),
    )
    .returning(["requests", "errors"])
    .executeTakeFirstOrThrow();
}

/** True when that changed the mark. */
export async function markUrgent(db: Db, repositoryId: number, urgent: boolean): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("report_intakes")
    .set({ urgent })
    .where((row) => row.and({ repository_id: repositoryId, urgent: !urgent }))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}
