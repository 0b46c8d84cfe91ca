import { sql } from "kysely";
import type { ProposalTimer } from "../../rules/proposals/timers.js";
import type { Db } from "../tables.js";

export function proposalTimers(db: Db, repositoryId: number): Promise<ProposalTimer[]> {
  return db
    .selectFrom("proposal_schedules")
    .select(["key", "due_at", "fell_due_at"])
    .where("repository_id", "=", repositoryId)
    .orderBy(sql`key collate "C"`)
    .execute();
}

export async function replaceProposalTimers(
  tx: Db,
  repository_id: number,
  timers: readonly ProposalTimer[],
): Promise<void> {
  await tx.deleteFrom("proposal_schedules").where("repository_id", "=", repository_id).execute();
  if (timers.length > 0) {
    const rows = timers.map((timer) => ({ repository_id, ...timer }));
    await tx.insertInto("proposal_schedules").values(rows).execute();
  }
}
