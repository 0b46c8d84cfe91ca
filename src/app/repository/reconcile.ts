import { COMPARE_FILE_LIMIT, compareCommits } from "../../github/read/git.js";
import { readOverview } from "../../github/read/overview.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import type { DefaultBranch } from "../../model/repository.js";
import { type Subject, subjectIn } from "../../model/subject.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { latestEvidence } from "../../store/gate/evidence.js";
import { openPulls } from "../../store/gate/pulls.js";
import { updateRepository } from "../../store/gate/repositories.js";
import { openUnits } from "../../store/gate/threads.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import { tendPackets, type Watched } from "../packets/automatic.js";
import { type ConfigInForce, configInForce } from "../policy/config.js";
import { dispatchRuns } from "../runs/dispatch.js";
import { pinnedFilesAt } from "../runs/keys.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import { followStanding, type Scope } from "../scope.js";
import { prepareRefresh } from "./default-branch.js";
import { missedSubjects } from "./missed.js";

/** GitHub's lists can trail its clock, so each look reaches a little into the last one. */
const OVERLAP_MS = 10_000;

/** Follows the default branch, and finds whatever changed in the repository unseen. */
export async function reconcileRepository(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const swept_until = new Date(Date.parse(scope.now()) - OVERLAP_MS).toISOString();
  const overview = await readOverview(scope.api, repository.swept_until);
  await followStanding(scope, overview.standing);
  const { default_branch: branch, archived } = overview.standing;
  if (archived) {
    return;
  }
  await enqueue(db, await missedSubjects(scope, overview));
  await updateRepository(db, repository.id, { swept_until });
  if (branch !== null) {
    await followBranch(scope, branch, await configInForce(scope, branch));
  }
}

async function followBranch(
  scope: Scope,
  branch: DefaultBranch,
  inForce: ConfigInForce,
): Promise<void> {
  const { db, repository } = scope;
  const { config } = inForce;
  const paths = config && (await pathsSince(scope, repository.tip, branch.commit));
  const refresh = config && (await prepareRefresh(scope, branch, config, paths));
  // After a force-push, what each pull request would bring in is no longer what was judged.
  const shaken = config && paths === null ? await openSubjects(scope) : [];
  await inTransaction(db, async (tx) => {
    await refresh?.(tx);
    await updateRepository(tx, repository.id, { tip: branch.commit });

    await enqueue(tx, shaken);
  });
  await dispatchRuns(scope, { subject: DEFAULT_BRANCH, commit: null }, branch);

  const endpoints = config ? await watchedEndpoints(scope, config) : [];
  const policy_digest = await digestOfGrounds(scope, branch, inForce, endpoints);
  if (policy_digest !== repository.policy_digest) {
    await enqueue(db, await openSubjects(scope));
    await updateRepository(db, repository.id, { policy_digest });
  }
  const origin = { subject: DEFAULT_BRANCH, number: null };
  await tendPackets(scope, origin, endpoints, config?.gate.auto_packets ?? false);
}

/** Null when they can't all be told: on the first look, after a force-push, or past GitHub's cap. */
async function pathsSince(scope: Scope, old: string | null, tip: string): Promise<string[] | null> {
  if (old === tip) {
    return [];
  }
  const comparison = old === null ? null : await compareCommits(scope.api, old, tip);
  const isWhole = comparison?.behind_by === 0 && comparison.files.length < COMPARE_FILE_LIMIT;
  return isWhole ? changedPaths(comparison) : null;
}

async function watchedEndpoints(scope: Scope, config: Config): Promise<Watched[]> {
  const targets = activeEndpoints(config);
  const latest = await latestEvidence(scope.db, scope.repository.id, {
    subject: DEFAULT_BRANCH,
    endpoint_ids: targets.map(({ endpoint }) => endpoint.endpoint_id),
    reported: true,
  });
  const statuses = new Map(latest.map(({ endpoint_id, result }) => [endpoint_id, result?.status]));
  return targets.flatMap((target) => {
    const status = statuses.get(target.endpoint.endpoint_id);
    return status ? [{ target, status, subject: DEFAULT_BRANCH, base: null }] : [];
  });
}

/** Of all on the default branch that a verdict or a card rests on. */
async function digestOfGrounds(
  scope: Scope,
  branch: DefaultBranch,
  inForce: ConfigInForce,
  endpoints: readonly Watched[],
): Promise<string> {
  const pins: (string | null)[] = [];
  for (const { endpoint } of inForce.config ? activeEndpoints(inForce.config) : []) {
    pins.push(await pinnedFilesAt(scope, branch.commit, endpoint.pin));
  }
  const { name, workflow_blob, code_owners_blob } = branch;
  const statuses = endpoints.map(({ target, status }) => [target.endpoint.endpoint_id, status]);
  return digestOf({ name, workflow_blob, code_owners_blob, inForce, pins, statuses });
}

async function openSubjects(scope: Scope): Promise<Subject[]> {
  const { db, repository } = scope;
  const pulls = await openPulls(db, repository.id);
  const units = await openUnits(db, repository.id);
  return [
    ...pulls.map(({ number }) => subjectIn(repository, "pull", number)),
    ...units.map((number) => subjectIn(repository, "issue", number)),
  ];
}
