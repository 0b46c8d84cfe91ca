import type { Db } from "../tables.js";
import { jobCounts } from "../views/jobs.js";

export interface QueueCounts {
  /** Includes those that wait for a retry or for a rate limit to end. */
  waiting: number;
  running: number;
  parked: number;
}

export async function queueCounts(db: Db): Promise<QueueCounts> {
  const counts = { waiting: 0, running: 0, parked: 0 };
  for (const { state, count } of await jobCounts(db, null)) {
    counts[state === "retrying" ? "waiting" : state] += count;
  }
  return counts;
}
