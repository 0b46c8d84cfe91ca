import type { Alert } from "../../model/brakes/alert.js";
import type { Frontier, StatusChange } from "../../model/frontier.js";

/** One that is FAIL only until its first run reports has not failed. */
export function criticalAlerts(
  changes: readonly StatusChange[],
  frontier: Frontier | null,
): Omit<Alert, "url">[] {
  const changed = new Set(changes.map(({ endpoint_id }) => endpoint_id));
  return (frontier?.projects ?? []).flatMap(({ project_id, endpoints }) =>
    endpoints
      .filter(({ endpoint_id, severity }) => severity === "critical" && changed.has(endpoint_id))
      .filter(({ status, running, evidence }) => status === "FAIL" && !(running && !evidence))
      .map(({ endpoint_id, reasons: [reason] }) => ({
        kind: "critical_fail",
        key: `endpoint:${endpoint_id}`,
        message: `${endpoint_id}, a critical endpoint of ${project_id}, is FAIL. ${reason?.message ?? ""}`,
      })),
  );
}
