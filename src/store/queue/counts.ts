import type { Db } from "../tables.js";

export interface QueueCounts {
  /** Includes those that wait for a retry or for a rate limit to end. */
  waiting: number;
  running: number;
  parked: number;
}

export async function queueCounts(db: Db): Promise<QueueCounts> {
  const rows = await db
    .selectFrom("jobs")
    .select((job) => ["state", job.fn.countAll<number>().as("count")])
    .groupBy("state")
    .execute();
  const counts = { waiting: 0, running: 0, parked: 0 };
  for (const { state, count } of rows) {
    counts[state === "retrying" ? "waiting" : state] += count;
  }
  return counts;
}
