import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { DefaultBranch } from "../../model/repository.js";
import { repositorySubject } from "../../model/subject.js";
import { clockRefresh, type Refreshable } from "../../rules/frontier/refresh.js";
import { isRunnable } from "../../rules/runs/operators.js";
import { runReadings } from "../../store/frontier/readings.js";
import { wakeAt } from "../../store/queue/timers.js";
import { inTransaction } from "../../store/transaction.js";
import { newestRuns } from "../frontier/endpoints.js";
import { DEFAULT_BRANCH, planRuns } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import { defaultBranchRun, keyedOnDefault } from "./default-branch.js";

/** Plans the runs that renew evidence before it goes stale, or make up for a lost run. */
export async function refreshByClock(
  scope: Scope,
  branch: DefaultBranch,
  config: Config,
): Promise<void> {
  const { db, repository } = scope;
  const standing = await refreshables(scope, branch.commit, config);
  const { due, wake_at } = clockRefresh(repository.id, standing, scope.now());
  if (due.length > 0) {
    const endpoints = await keyedOnDefault(scope, branch, due);
    await inTransaction(db, (tx) =>
      planRuns(scope, tx, { ...defaultBranchRun(branch, config), endpoints }),
    );
  }
  await wakeAt(db, repositorySubject(repository), wake_at);
}

async function refreshables(scope: Scope, tip: string, config: Config): Promise<Refreshable[]> {
  const { db, repository } = scope;
  const targets = activeEndpoints(config).filter(({ endpoint }) => isRunnable(endpoint));
  const tried = await newestRuns(db, repository.id, targets, false);
  const all: Refreshable[] = [];
  for (const target of targets) {
    const { endpoint_id } = target.endpoint;
    const last = tried.get(endpoint_id);
    const running = last?.state === "running";
    const isLost = last !== undefined && !running && last.result === null;
    const losses = isLost ? await lossesOn(scope, tip, endpoint_id) : [];
    all.push({ target, running, proven_at: last?.result?.finished_at ?? null, losses });
  }
  return all;
}

/** A new tip may have mended the workflow, so it starts the count again. */
async function lossesOn(scope: Scope, tip: string, endpoint_id: string): Promise<string[]> {
  const of = { repository_id: scope.repository.id, endpoint_id };
  const readings = await runReadings(scope.db, of, DEFAULT_BRANCH);
  const end = readings.findIndex(({ commit, status }) => commit !== tip || status !== null);
  return (end === -1 ? readings : readings.slice(0, end)).map(({ planned_at }) => planned_at);
}
