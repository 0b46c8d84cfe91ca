import {
  activeEndpoints,
  definitionDigest,
  type ProjectEndpoint,
} from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { Evidence, KeyedEndpoint } from "../../model/evidence.js";
import type { DefaultBranch } from "../../model/repository.js";
import { affectedEndpoints } from "../../rules/gate/evidence/required.js";
import { isRunnable, SMOKE } from "../../rules/runs/operators.js";
import { reusableEvidence } from "../../rules/runs/reuse.js";
import { evidenceByKey, latestEvidence, reuseEvidence } from "../../store/gate/evidence.js";
import type { Db } from "../../store/tables.js";
import { withKeys } from "../runs/keys.js";
import { DEFAULT_BRANCH, planRuns, type RunRequest } from "../runs/plan.js";
import type { Scope } from "../scope.js";

export function keyedOnDefault(
  scope: Scope,
  { commit, tree, workflow_blob }: DefaultBranch,
  targets: readonly ProjectEndpoint[],
): Promise<KeyedEndpoint[]> {
  return withKeys(scope, targets, { tree, pinned_at: commit, workflow_blob });
}

export function defaultBranchRun(
  branch: DefaultBranch,
  config: Config,
): Omit<RunRequest, "endpoints"> {
  return {
    subject: DEFAULT_BRANCH,
    commit: branch.commit,
    pin_commit: null,
    branch: branch.name,
    operator: SMOKE,
    mode: null,
    secrets: config.secrets,
    requested_by: null,
  };
}

export interface Refresh {
  /** Those that it runs. */
  endpoint_ids: string[];
  start(tx: Db): Promise<void>;
}

/**
 * Works out what the default branch needs proven, and gives the writes that start it. `paths` are
 * those changed since it was last reconciled, or null when they are not known.
 */
export async function prepareRefresh(
  scope: Scope,
  branch: DefaultBranch,
  config: Config,
  paths: readonly string[] | null,
): Promise<Refresh> {
  const due = await keyedOnDefault(scope, branch, await dueEndpoints(scope, config, paths));
  const candidates = await evidenceByKey(
    scope.db,
    scope.repository.id,
    due.map(({ key }) => key),
  );
  const reused: Evidence[] = [];
  const endpoints: KeyedEndpoint[] = [];
  for (const keyed of due) {
    const sameKey = candidates.filter(({ key }) => key === keyed.key);
    const evidence = reusableEvidence(keyed.target.endpoint, sameKey, scope.now());
    if (evidence === null) {
      endpoints.push(keyed);
    } else {
      reused.push(evidence);
    }
  }

  return {
    endpoint_ids: endpoints.map(({ target }) => target.endpoint.endpoint_id),
    async start(tx) {
      for (const evidence of reused) {
        await reuseEvidence(tx, evidence, { subject: DEFAULT_BRANCH, commit: branch.commit });
      }
      await planRuns(scope, tx, { ...defaultBranchRun(branch, config), endpoints });
    },
  };
}

/** Those that the changed paths affect, and those whose present definition has never been run. */
async function dueEndpoints(
  scope: Scope,
  config: Config,
  paths: readonly string[] | null,
): Promise<ProjectEndpoint[]> {
  const all = activeEndpoints(config);
  const affected = new Set(paths === null ? all : affectedEndpoints(paths, all, config.gate));
  const runnable = all.filter(({ endpoint }) => isRunnable(endpoint));
  const latest = await latestEvidence(scope.db, scope.repository.id, {
    subject: DEFAULT_BRANCH,
    endpoint_ids: runnable.map(({ endpoint }) => endpoint.endpoint_id),
    reported: false,
  });
  const tried = new Map(latest.map((each) => [each.endpoint_id, each.definition_digest]));
  return runnable.filter(
    (target) =>
      affected.has(target) || tried.get(target.endpoint.endpoint_id) !== definitionDigest(target),
  );
}
