import { type Owner, type Subject, subjectIn } from "../../model/subject.js";
import type { PullThread } from "../../model/thread.js";
import { findAttempt, unitBehind, unitsWithAgentPull } from "../../store/agent/attempts.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";

/** Null for a pull request that holds no agent's work. */
export function agentUnitOf(scope: Scope, pull: PullThread): Promise<number | null> {
  const branch = pull.from_fork ? null : pull.head_ref;
  return unitBehind(scope.db, scope.repository.id, { branch, head: pull.head });
}

/** A second review may leave the verdict as it was, and still be news to the agent. */
export async function wakeAgentOf(scope: Scope, pull: PullThread): Promise<void> {
  const unit = await agentUnitOf(scope, pull);
  if (unit !== null) {
    await enqueue(scope.db, [subjectIn(scope.repository, "issue", unit)]);
  }
}

/** GitHub sends no event when a push to the default branch puts a pull request in conflict. */
export async function agentsAtRiskOfConflict(db: Db, repository: Owner): Promise<Subject[]> {
  const units = await unitsWithAgentPull(db, repository.id);
  return units.map((number) => subjectIn(repository, "issue", number));
}

/** Once a running attempt has a workflow run, its unit's card can link to it. */
export async function showRunOfAttempt(
  { db, repository }: Scope,
  attemptId: string,
): Promise<void> {
  const attempt = await findAttempt(db, repository.id, attemptId);
  if (attempt?.state === "running" && attempt.run_url !== null) {
    await enqueue(db, [subjectIn(repository, "issue", attempt.unit_number)]);
  }
}
