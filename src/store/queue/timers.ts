import { type Subject, subjectKey } from "../../model/subject.js";
import type { Db } from "../tables.js";
import { inTransaction } from "../transaction.js";
import { json, storableText } from "../values.js";
import { enqueue } from "./enqueue.js";

/** Sets the subject's one timer, or clears it with null. */
export async function wakeAt(db: Db, subject: Subject, time: string | null): Promise<void> {
  const key = storableText(subjectKey(subject));
  if (time === null) {
    await db.deleteFrom("timers").where("key", "=", key).execute();
    return;
  }
  const timer = { subject: json(subject), due_at: time };
  await db
    .insertInto("timers")
    .values({ key, ...timer })
    .onConflict((conflict) => conflict.column("key").doUpdateSet(timer))
    .execute();
}

/** Enqueues the subjects whose timers have run out by `now`, and gives their number. */
export function enqueueDue(db: Db, now: string): Promise<number> {
  return inTransaction(db, async (tx) => {
    const dueKeys = tx
      .selectFrom("timers")
      .select("key")
      .where("due_at", "<=", now)
      .orderBy("key")
      .forUpdate();
    const due = await tx
      .deleteFrom("timers")
      .where("key", "in", dueKeys)
      .returning("subject")
      .execute();
    const subjects = due.map((timer) => timer.subject);
    await enqueue(tx, subjects);
    return subjects.length;
  });
}
