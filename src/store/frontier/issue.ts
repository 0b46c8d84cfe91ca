import type { Selectable } from "kysely";
import type { Db, Tables } from "../tables.js";

export type IssueMemory = Omit<Selectable<Tables["frontier_issues"]>, "repository_id">;

export async function recallIssue(db: Db, repositoryId: number): Promise<IssueMemory | null> {
  const found = db.selectFrom("frontier_issues").selectAll();
  return (await found.where("repository_id", "=", repositoryId).executeTakeFirst()) ?? null;
}

export async function rememberIssue(
  db: Db,
  repository_id: number,
  changes: Partial<IssueMemory>,
): Promise<void> {
  await db
    .insertInto("frontier_issues")
    .values({ repository_id, ...changes })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(changes))
    .execute();
}

/** Has the next sync look at the issue, as when a pin has come free. */
export async function touchFrontierIssue(db: Db, repositoryId: number): Promise<void> {
  await db
    .updateTable("frontier_issues")
    .set({ checked_at: null })
    .where("repository_id", "=", repositoryId)
    .execute();
}
