import type { HandoffNote } from "../../model/requests/handoff.js";
import type { ThreadId } from "../gate/threads.js";
import type { Db } from "../tables.js";

export async function keepHandoff(db: Db, thread: ThreadId, note: HandoffNote): Promise<void> {
  const { repository_id, number: unit } = thread;
  await db
    .insertInto("handoff_notes")
    .values({ repository_id, unit, ...note })
    .execute();
}

/** Newest first. */
export function latestHandoffs(db: Db, thread: ThreadId, limit: number): Promise<HandoffNote[]> {
  return db
    .selectFrom("handoff_notes")
    .select(["author", "text", "at"])
    .where("repository_id", "=", thread.repository_id)
    .where("unit", "=", thread.number)
    .orderBy("sequence", "desc")
    .limit(limit)
    .execute();
}
