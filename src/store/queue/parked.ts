import type { Subject } from "../../model/subject.js";
import type { Db } from "../tables.js";
import { enqueue } from "./enqueue.js";

export function parkedJobs(db: Db): Promise<{ subject: Subject; last_error: string | null }[]> {
  return db
    .selectFrom("jobs")
    .select(["subject", "last_error"])
    .where("state", "=", "parked")
    .orderBy("key")
    .execute();
}

/** Gives every parked job a fresh set of attempts, and says how many there were. */
export async function retryParked(db: Db): Promise<number> {
  const subjects = (await parkedJobs(db)).map((job) => job.subject);
  await enqueue(db, subjects);
  return subjects.length;
}
