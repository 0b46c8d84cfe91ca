import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { worstStatus } from "../../model/status.js";
import { standingStatus } from "../../rules/status/standing.js";
import type { UnitFacts } from "../../rules/unit/facts.js";
import { latestEvidence } from "../../store/gate/evidence.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import type { Scope } from "../scope.js";

/** How a project stands on the default branch; null for one that has no active endpoint. */
export async function projectStanding(
  scope: Scope,
  config: Config | null,
  projectId: string | null,
): Promise<UnitFacts["frontier"]> {
  const all = config === null ? [] : activeEndpoints(config);
  const own = all.filter(({ project_id }) => project_id === projectId).map((e) => e.endpoint);
  if (own.length === 0) {
    return null;
  }
  const latest = await latestEvidence(scope.db, scope.repository.id, {
    subject: DEFAULT_BRANCH,
    endpoint_ids: own.map(({ endpoint_id }) => endpoint_id),
    reported: true,
  });
  const endpoints = own.map((endpoint) => {
    const { endpoint_id } = endpoint;
    const { result = null, run_url = null } =
      latest.find((e) => e.endpoint_id === endpoint_id) ?? {};
    const { status, reasons } = standingStatus({
      endpoint,
      result,
      drifted: false,
      now: scope.now(),
    });
    return { endpoint_id, status, reason: reasons[0]?.message ?? null, run_url };
  });
  return { status: worstStatus(endpoints.map(({ status }) => status)), endpoints };
}
