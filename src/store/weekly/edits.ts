import { z } from "zod";
import { personSchema } from "../../model/person.js";
import { type Edit, type Sheet, sheetSchema } from "../../model/weekly.js";
import { inThread, type ThreadId } from "../gate/threads.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

const editSchema = z.object({
  editor: personSchema.nullable(),
  at: z.string(),
  before: sheetSchema,
  after: sheetSchema,
});

export interface StoredEdit extends Edit<Sheet> {
  id: number;
}

export async function keepEdit(db: Db, thread: ThreadId, edit: Edit<Sheet>): Promise<void> {
  await db
    .insertInto("weekly_edits")
    .values({ ...thread, edit: json(edit) })
    .execute();
}

/** In the order of their arrival. */
export async function editsOf(db: Db, thread: ThreadId): Promise<StoredEdit[]> {
  const rows = await db
    .selectFrom("weekly_edits")
    .select(["id", "edit"])
    .where(inThread(thread))
    .orderBy("id")
    .execute();
  return rows.map(({ id, edit }) => ({ id, ...editSchema.parse(edit) }));
}

export async function forgetEdits(db: Db, edits: readonly StoredEdit[]): Promise<void> {
  const ids = edits.map(({ id }) => id);
  if (ids.length > 0) {
    await db.deleteFrom("weekly_edits").where("id", "in", ids).execute();
  }
}
