import { subjectIn } from "../../model/subject.js";
import { findRepository } from "../gate/repositories.js";
import { enqueue } from "../queue/enqueue.js";
import type { Db } from "../tables.js";
import { inTransaction } from "../transaction.js";

export interface CheckIn {
  repository_id: number;
  project_id: string;
  at: string;
  /** What counted: a merged unit, an operator's run or `/checkin`. */
  source: string;
  /** The same key counts once for a project. */
  key: string;
}

/** A new one wakes the frontier. */
export function recordCheckIn(db: Db, checkIn: CheckIn): Promise<void> {
  return inTransaction(db, async (tx) => {
    const added = await tx
      .insertInto("check_ins")
      .values(checkIn)
      .onConflict((conflict) => conflict.doNothing())
      .returning("key")
      .executeTakeFirst();
    const repository = added && (await findRepository(tx, checkIn.repository_id));
    if (repository) {
      await enqueue(tx, [subjectIn(repository, "frontier", "")]);
    }
  });
}

/** By project. */
export async function lastCheckIns(db: Db, repositoryId: number): Promise<Map<string, string>> {
  const rows = await db
    .selectFrom("check_ins")
    .select(({ fn }) => ["project_id", fn.max("at").as("at")])
    .where("repository_id", "=", repositoryId)
    .groupBy("project_id")
    .execute();
  return new Map(rows.map(({ project_id, at }) => [project_id, at]));
}
