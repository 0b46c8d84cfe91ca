import { numberOf } from "../../model/subject.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { lockUntilCommit } from "../../store/locks.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { markIndexed, replacePaths, unindexedDecisions } from "../../store/why/paths.js";
import { lastJudgment } from "./judgment.js";

const ENTRIES_AT_ONCE = 500;

/**
 * Brings the index of paths up to the ledger's head. Only what is new is read, so the first question
 * covers all that earlier releases stored, and a repository where nobody asks pays nothing.
 */
export async function indexPaths(db: Db, repositoryId: number): Promise<void> {
  let indexed = ENTRIES_AT_ONCE;
  while (indexed === ENTRIES_AT_ONCE) {
    indexed = await inTransaction(db, (tx) => indexSome(tx, repositoryId));
  }
}

async function indexSome(tx: Db, repository_id: number): Promise<number> {
  await lockUntilCommit(tx, `paths:${repository_id}`);
  const entries = await unindexedDecisions(tx, repository_id, ENTRIES_AT_ONCE);
  for (const subject of new Set(entries.map((entry) => entry.subject))) {
    const pull = numberOf(subject);
    const judgment = await lastJudgment(tx, repository_id, pull);
    await replacePaths(
      tx,
      { repository_id, pull },
      judgment ? changedPaths(judgment.facts.diff) : [],
    );
  }
  const last = entries.at(-1);
  if (last !== undefined) {
    await markIndexed(tx, repository_id, last.sequence);
  }
  return entries.length;
}
