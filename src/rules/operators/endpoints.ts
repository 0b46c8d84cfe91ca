import { hasContentGate } from "../../model/config/artifact.js";
import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind, isLive } from "../../model/config/lookup.js";
import { isRunnable } from "../runs/operators.js";
import { quoted } from "./words.js";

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
  [
    "RunLiveBounded",
    {
      wanted: "is an `http` or `service_health` check",
      matches: (each) => isRunnable(each) && isLive(each),
    },
  ],
  ["ContentValidationGate", { wanted: "has a content gate", matches: isGated }],
  ["FreshnessCheck", ANY_RUNNABLE],
]);

/** The endpoints that an operator runs; null for an operator that does something else. */
export function endpointFilter(opId: string): EndpointFilter | null {
  return FILTERS.get(opId) ?? null;
}

function isGated(endpoint: Endpoint): boolean {
  return isRunnable(endpoint) && endpoint.artifacts_expected.some(hasContentGate);
}

/** What to do about an endpoint that no operator can run. */
export function howToProve(endpoint: Endpoint): string {
  const id = quoted(endpoint.endpoint_id);
  switch (checkKind(endpoint)) {
    case "manual":
      return `Only a person can prove ${id}: comment ${quoted(`/evidence ${endpoint.endpoint_id}`)}.`;
    case "github_check":
      return `A CI job of your own proves ${id}: run that job again.`;
    default:
      return `Nothing can prove ${id}: give it a \`check_method\`.`;
  }
}
