import { readOverview } from "../../github/read/overview.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { DefaultBranch } from "../../model/repository.js";
import { subjectIn } from "../../model/subject.js";
import { timeBefore } from "../../model/time.js";
import { updateRepository } from "../../store/gate/repositories.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { clearMendedDrifts } from "../attest/drift.js";
import { newestRuns } from "../frontier/endpoints.js";
import { acceptLandedNotes } from "../notes/accept.js";
import { tendPackets, type Watched } from "../packets/automatic.js";
import { type ConfigInForce, configInForce } from "../policy/config.js";
import { wakeRecords } from "../records/wake.js";
import { dispatchRuns } from "../runs/dispatch.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import { followStanding, type Scope } from "../scope.js";
import { followAdopted } from "./adopted.js";
import { refreshByClock } from "./clock.js";
import { wakeOnNewGrounds } from "./grounds.js";
import { createLabels } from "./labels.js";
import { traceLateMerges } from "./landings.js";
import { missedSubjects } from "./missed.js";
import { followTip } from "./tip.js";

/** GitHub's lists can trail its clock, so each look reaches a little into the last one. */
const OVERLAP_MS = 10_000;
/** They rest on the configuration and the default branch, and make no call while nothing is due. */
const FOLLOWERS = ["frontier", "weekly", "schedule", "proposals"] as const;

/** Follows the default branch, and finds whatever changed in the repository unseen. */
export async function reconcileRepository(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  const swept_until = timeBefore(scope.now(), OVERLAP_MS);
  const overview = await readOverview(scope.api, repository.swept_until);
  await followStanding(scope, overview.standing);
  const { default_branch: branch, archived } = overview.standing;
  if (archived) {
    return;
  }
  await enqueue(db, await missedSubjects(scope, overview));
  await updateRepository(db, repository.id, { swept_until });
  const inForce = await configInForce(scope, branch);
  if (branch !== null) {
    await followBranch(scope, branch, inForce, overview.standing.url);
  }
  await wakeRecords(scope, inForce.config);
  await createLabels(scope, inForce.config);
}

async function followBranch(
  scope: Scope,
  branch: DefaultBranch,
  inForce: ConfigInForce,
  url: string,
): Promise<void> {
  const { db, repository } = scope;
  const { config } = inForce;
  await followTip(scope, branch, inForce, url);
  await traceLateMerges(scope, branch);
  if (config !== null) {
    await refreshByClock(scope, branch, config);
  }
  await dispatchRuns(scope, { subject: DEFAULT_BRANCH, commit: null }, branch);

  const endpoints = config ? await watchedEndpoints(scope, config) : [];
  await wakeOnNewGrounds(scope, branch, inForce, endpoints);
  if (config !== null) {
    await followAdopted(scope, branch.commit, config);
    await clearMendedDrifts(scope, branch, config);
  }
  const origin = { subject: DEFAULT_BRANCH, number: null };
  await tendPackets(scope, origin, endpoints, config?.gate.auto_packets ?? false);
  await acceptLandedNotes(scope);
  // A changed budget or window may let a waiting unit start.
  const followers = config?.agents ? [...FOLLOWERS, "brake" as const] : FOLLOWERS;
  await enqueue(
    db,
    followers.map((kind) => subjectIn(repository, kind, "")),
  );
}

async function watchedEndpoints(scope: Scope, config: Config): Promise<Watched[]> {
  const targets = activeEndpoints(config);
  const latest = await newestRuns(scope.db, scope.repository.id, targets, true);
  return targets.flatMap((target) => {
    const status = latest.get(target.endpoint.endpoint_id)?.result?.status;
    return status ? [{ target, status, subject: DEFAULT_BRANCH, base: null }] : [];
  });
}
