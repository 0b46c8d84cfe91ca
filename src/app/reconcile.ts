import { InstallationGone, isReadOnly, RateLimited } from "../github/errors.js";
import { RepositoryGone } from "../github/graphql.js";
import type { Subject } from "../model/subject.js";
import { findRepository, removeRepositoriesExcept } from "../store/gate/repositories.js";
import { removeRepository } from "../store/installations.js";
import { RetryLater } from "../store/queue/retry-later.js";
import { reconcileAlert } from "./alerts/reconcile.js";
import { reconcileBoard } from "./board/reconcile.js";
import { reconcileBrakes } from "./brakes/reconcile.js";
import { reconcileFrontier } from "./frontier/reconcile.js";
import { reconcileGroup } from "./group/reconcile.js";
import { reconcileIssue } from "./issue/reconcile.js";
import { reconcileOpRun } from "./operators/reconcile.js";
import { reconcileSchedule } from "./operators/schedule.js";
import { reconcileOutcome } from "./outcomes/reconcile.js";
import { reconcileProposals } from "./proposals/reconcile.js";
import { reconcilePull } from "./pull/reconcile.js";
import { REDELIVERY, redeliverFailures } from "./redelivery.js";
import { reconcileRepository } from "./repository/reconcile.js";
import { reconcileRequest } from "./requests/reconcile.js";
import { reconcileRun } from "./runs/reconcile.js";
import { openScope, type Scope } from "./scope.js";
import type { Services } from "./services.js";
import { reconcileInstallation, sweep } from "./sweep.js";
import { reconcileWeekly } from "./weekly/reconcile.js";

type InRepository = Exclude<Subject["kind"], "app" | "installation">;

const RECONCILERS: Record<InRepository, (scope: Scope, id: string) => Promise<unknown>> = {
  pull: (scope, id) => reconcilePull(scope, Number(id)),
  issue: (scope, id) => reconcileIssue(scope, Number(id)),
  group: reconcileGroup,
  run: reconcileRun,
  repository: reconcileRepository,
  frontier: reconcileFrontier,
  board: reconcileBoard,
  weekly: reconcileWeekly,
  schedule: reconcileSchedule,
  operator: reconcileOpRun,
  brake: reconcileBrakes,
  alert: reconcileAlert,
  request: reconcileRequest,
  proposals: reconcileProposals,
  outcome: reconcileOutcome,
};

/** The queue's one job: read how a subject stands, decide, and write what differs. */
export async function reconcile(services: Services, subject: Subject): Promise<void> {
  try {
    await reconcileByKind(services, subject);
  } catch (error) {
    // Trying again can't mend these three. Whatever undoes them sends an event.
    if (error instanceof RepositoryGone) {
      await removeRepository(services.db, subject.repository_id, error.installationId);
    } else if (error instanceof InstallationGone) {
      await removeRepositoriesExcept(services.db, error.installationId, []);
    } else if (!isReadOnly(error)) {
      throw error instanceof RateLimited ? new RetryLater(error.waitMs) : error;
    }
  }
}

async function reconcileByKind(services: Services, subject: Subject): Promise<void> {
  if (subject.kind === "app") {
    return subject.id === REDELIVERY.id ? redeliverFailures(services) : sweep(services);
  }
  if (subject.kind === "installation") {
    return reconcileInstallation(services, subject.installation_id);
  }
  const scope = await scopeOf(services, subject);
  if (scope !== null) {
    await RECONCILERS[subject.kind](scope, subject.id);
  }
}

/** Null for a repository that the App has been taken off. */
export async function scopeOf(services: Services, subject: Subject): Promise<Scope | null> {
  const repository = await findRepository(services.db, subject.repository_id);
  return repository === null || repository.removed ? null : openScope(services, repository);
}
