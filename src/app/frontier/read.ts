import { activeEndpoints, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { EndpointStanding, Frontier } from "../../model/frontier.js";
import type { Repository } from "../../model/repository.js";
import { worstStatus } from "../../model/status.js";
import { endpointStanding } from "../../rules/frontier/endpoint.js";
import { type FrontierFacts, NOTHING_KNOWN } from "../../rules/frontier/facts.js";
import { computeFrontier } from "../../rules/frontier/frontier.js";
import { scheduledIn } from "../../rules/operators/schedule.js";
import type { UnitFacts } from "../../rules/unit/facts.js";
import { findBranch } from "../../store/frontier/branch.js";
import { lastCheckIns } from "../../store/frontier/check-ins.js";
import { keptStatuses } from "../../store/frontier/history.js";
import { listUnits } from "../../store/frontier/units.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { lastOpRuns } from "../../store/operators/op-runs.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";
import { endpointFacts } from "./endpoints.js";

type Named = Pick<Repository, "id" | "full_name">;

/** From the store alone. Null for a repository with no configuration, or no project in it. */
export async function readFrontier(
  db: Db,
  repository: Named,
  now: string,
): Promise<Frontier | null> {
  const facts = await frontierFacts(db, repository, now, "all");
  return facts && computeFrontier(facts);
}

export async function frontierFacts(
  db: Db,
  { id, full_name }: Named,
  now: string,
  units: "open" | "all",
): Promise<FrontierFacts | null> {
  const config = await lastValidConfig(db, id);
  const branch = await findBranch(db, id);
  if (config === null || branch === null || config.projects.length === 0) {
    return null;
  }
  return {
    place: { repository: full_name, url: branch.url, branch: branch.name },
    config,
    config_errors: branch.config_errors,
    endpoints: await endpointFacts(db, id, activeEndpoints(config)),
    kept: await keptStatuses(db, id),
    check_ins: await lastCheckIns(db, id),
    units: await listUnits(db, id, units),
    scheduled_runs: await lastOpRuns(
      db,
      id,
      scheduledIn(config).map(({ op_id }) => op_id),
    ),
    now,
  };
}

/** How these endpoints stand on the frontier now. */
export async function standingsOf(
  scope: Scope,
  targets: readonly ProjectEndpoint[],
): Promise<EndpointStanding[]> {
  const known = await endpointFacts(scope.db, scope.repository.id, targets);
  return targets.map((target) =>
    endpointStanding(target, known.get(target.endpoint.endpoint_id) ?? NOTHING_KNOWN, scope.now()),
  );
}

/** One project's part of the frontier, for a unit's card. Null when it has no active endpoint. */
export async function projectStanding(
  scope: Scope,
  config: Config | null,
  projectId: string | null,
): Promise<UnitFacts["frontier"]> {
  const all = config === null ? [] : activeEndpoints(config);
  const own = all.filter(({ project_id }) => project_id === projectId);
  if (own.length === 0) {
    return null;
  }
  const standings = await standingsOf(scope, own);
  const endpoints = standings.map(({ endpoint_id, status, reasons, evidence }) => {
    const reason = reasons[0]?.message ?? null;
    return { endpoint_id, status, reason, run_url: evidence?.source_ref ?? null };
  });
  return { status: worstStatus(endpoints.map(({ status }) => status)), endpoints };
}
