import { type Decision, decisionSchema } from "../../model/gate/decision.js";
import { type GateFacts, gateFactsSchema } from "../../model/gate/facts.js";
import type { LedgerEntry } from "../../model/ledger.js";
import { findDecision } from "../../store/gate/decisions.js";
import { findEntries, groundsOf } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";

export interface Judgment {
  entry: LedgerEntry;
  facts: GateFacts;
  decision: Decision;
}

/** The gate's last word on a pull request, with what it saw. Null when it never judged it. */
export async function lastJudgment(
  db: Db,
  repositoryId: number,
  pull: number,
): Promise<Judgment | null> {
  const subject = `pull:${pull}`;
  const stored = await findDecision(db, repositoryId, subject, decisionSchema);
  if (stored === null) {
    return null;
  }
  const before = stored.entry.sequence + 1;
  const [entry] = await findEntries(db, repositoryId, {
    subject,
    kind: "decision",
    before,
    limit: 1,
  });
  if (entry === undefined) {
    return null;
  }
  const facts = gateFactsSchema.parse((await groundsOf(db, entry)).input);
  return { entry, facts, decision: stored.decision };
}
