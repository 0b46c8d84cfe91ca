import type { ArtifactSpec } from "../../model/config/artifact.js";
import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind } from "../../model/config/lookup.js";
import { isRunnable } from "../runs/operators.js";

export interface EndpointFilter {
  /** Completes "No endpoint here …". */
  wanted: string;
  matches(endpoint: Endpoint): boolean;
}

export const ANY_RUNNABLE: EndpointFilter = {
  wanted: "is one that a machine can run",
  matches: isRunnable,
};

const FILTERS = new Map<string, EndpointFilter>([
  ["RunSmoke", { wanted: "has a command", matches: (each) => checkKind(each) === "command" }],
  ["RunLiveBounded", { wanted: "is an `http` or `service_health` check", matches: isLive }],
  ["ContentValidationGate", { wanted: "has a content gate", matches: isGated }],
  ["FreshnessCheck", ANY_RUNNABLE],
]);

/** The endpoints that an operator runs; null for an operator that does something else. */
export function endpointFilter(opId: string): EndpointFilter | null {
  return FILTERS.get(opId) ?? null;
}

function isLive(endpoint: Endpoint): boolean {
  return (
    checkKind(endpoint) === "http" || (isRunnable(endpoint) && endpoint.type === "service_health")
  );
}

function isGated(endpoint: Endpoint): boolean {
  return isRunnable(endpoint) && endpoint.artifacts_expected.some(hasContentGate);
}

function hasContentGate(spec: ArtifactSpec): boolean {
  const values = [spec.min_bytes, spec.min_files, spec.min_rows, spec.json_schema, spec.format];
  const lists = [spec.contains, spec.columns, spec.unique];
  return values.some((value) => value !== null) || lists.some((list) => list.length > 0);
}
