import { type Box, boxSchema } from "../../model/weekly.js";
import type { Db } from "../tables.js";
import { inTransaction } from "../transaction.js";
import { json } from "../values.js";
import { updateWeek } from "./weeks.js";

/** Every box that a repository has been offered, in the order in which an issue shows them. */
export async function boxesOf(db: Db, repositoryId: number): Promise<Box[]> {
  const rows = await db
    .selectFrom("weekly_boxes")
    .select("box")
    .where("repository_id", "=", repositoryId)
    .orderBy("id")
    .execute();
  return rows.map(({ box }) => boxSchema.parse(box)).sort((a, b) => a.position - b.position);
}

/** Also notes that the issue which shows the box must be written again. */
export function keepBox(db: Db, repositoryId: number, box: Box): Promise<void> {
  return inTransaction(db, async (tx) => {
    await tx
      .insertInto("weekly_boxes")
      .values({ repository_id: repositoryId, id: box.id, box: json(box) })
      .onConflict((clash) => clash.columns(["repository_id", "id"]).doUpdateSet({ box: json(box) }))
      .execute();
    await updateWeek(tx, { repository_id: repositoryId, week: box.week }, { outdated: true });
  });
}
