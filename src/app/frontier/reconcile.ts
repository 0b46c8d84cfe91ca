import { configErrors, frontierIssue } from "../../markdown/frontier/issue.js";
import type { Frontier } from "../../model/frontier.js";
import { subjectIn } from "../../model/subject.js";
import { criticalAlerts } from "../../rules/alerts/critical.js";
import type { KeptStatus } from "../../rules/frontier/facts.js";
import { computeFrontier } from "../../rules/frontier/frontier.js";
import { changesSince, nextChange } from "../../rules/frontier/history.js";
import { boardNotice } from "../../store/board/boards.js";
import { findBranch } from "../../store/frontier/branch.js";
import { keepChanges, keptStatuses } from "../../store/frontier/history.js";
import { openUnitsOf } from "../../store/frontier/units.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { wakeAt } from "../../store/queue/timers.js";
import { inTransaction } from "../../store/transaction.js";
import { dashboardUrl, raiseAlert } from "../alerts/raise.js";
import type { Scope } from "../scope.js";
import { ensurePinnedIssue, retirePinnedIssue } from "./pinned-issue.js";
import { frontierFacts } from "./read.js";
import { announceRegressions } from "./regressions.js";

/** Records what changed on the frontier, and brings all that shows it up to date. */
export async function reconcileFrontier(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const facts = await frontierFacts(db, repository, scope.now(), "open");
  const frontier = facts && computeFrontier(facts);
  await recordChanges(scope, facts?.kept ?? (await keptStatuses(db, repository.id)), frontier);
  await wakeAt(db, subjectIn(repository, "frontier", ""), frontier && nextChange(frontier));
  if (facts === null || frontier === null) {
    await showNoFrontier(scope);
    return;
  }

  const { frontier_issue, open_reverts } = facts.config.governance;
  await announceRegressions(scope, frontier, open_reverts);
  if (frontier_issue) {
    await ensurePinnedIssue(scope, frontierIssue(frontier, await boardNotice(db, repository.id)));
  } else {
    await retirePinnedIssue(scope);
  }
}

/** Only the cards of a project that changed are woken. */
async function recordChanges(
  scope: Scope,
  kept: readonly KeptStatus[],
  frontier: Frontier | null,
): Promise<void> {
  const { db, repository } = scope;
  const changes = changesSince(kept, frontier, frontier?.timestamp ?? scope.now());
  const projects = [...new Set(changes.map(({ project_id }) => project_id))];
  const cards = await openUnitsOf(db, repository.id, projects);
  await inTransaction(db, async (tx) => {
    for (const alert of criticalAlerts(changes, frontier)) {
      await raiseAlert(scope, tx, { ...alert, url: dashboardUrl(scope) });
    }
    await keepChanges(tx, repository.id, changes);
    await enqueue(tx, [
      subjectIn(repository, "board", ""),
      ...cards.map((number) => subjectIn(repository, "issue", number)),
    ]);
  });
}

/** A file that has never been valid gives no frontier, but its author still needs to hear why. */
async function showNoFrontier(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const errors = (await findBranch(db, repository.id))?.config_errors ?? [];
  const isUnheard = errors.length > 0 && (await lastValidConfig(db, repository.id)) === null;
  if (isUnheard) {
    await ensurePinnedIssue(scope, configErrors(errors, "nothing is checked yet"));
  } else {
    await retirePinnedIssue(scope);
  }
}
