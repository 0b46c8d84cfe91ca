import type { Endpoint } from "../../../model/config/endpoint.js";
import type { GatePolicy } from "../../../model/config/gate.js";
import { checkKind, type ProjectEndpoint } from "../../../model/config/lookup.js";
import type { GateFacts, LinkedUnit, Policy, Variant } from "../../../model/gate/facts.js";
import { compileGlobs } from "../../../model/glob.js";
import { changedPaths, isListedWhole } from "../change/paths.js";
import { compareText, groupBy } from "../order.js";
import { definitionChanges } from "./definitions.js";

export interface Requirement {
  variant: Variant;
  target: ProjectEndpoint;
}

type Change = Pick<GateFacts, "diff" | "proposal" | "units" | "first_configuration">;

/** The versions of endpoints that must have evidence on the head, by id, the base's first. */
export function requiredEvidence(change: Change, policy: Policy): Requirement[] {
  if (change.first_configuration) {
    return [];
  }
  const gating = policy.endpoints.filter(({ endpoint }) => gatesMerges(endpoint));
  const affected = new Set(
    isListedWhole(change.diff)
      ? affectedEndpoints(changedPaths(change.diff), gating, policy.gate)
      : gating,
  );
  const changes = definitionChanges(change, policy);
  const inForce = gating.filter(
    (target) =>
      affected.has(target) ||
      changes.has(target.endpoint.endpoint_id) ||
      change.units.some((linked) => isAskedFor(target.endpoint, linked)),
  );
  const proposed = [...changes.values()]
    .flatMap((each) => each.proposed ?? [])
    .filter(({ endpoint }) => gatesMerges(endpoint));
  return [
    ...inForce.map((target): Requirement => ({ variant: "base", target })),
    ...proposed.map((target): Requirement => ({ variant: "proposed", target })),
  ].sort((a, b) => compareText(a.target.endpoint.endpoint_id, b.target.endpoint.endpoint_id));
}

/** Those whose `paths` are touched. A path that none claims affects all, unless it needs no evidence. */
export function affectedEndpoints(
  paths: readonly string[],
  endpoints: readonly ProjectEndpoint[],
  gate: GatePolicy,
): ProjectEndpoint[] {
  // Endpoints mostly share their project's paths, so each list is matched once.
  const claims = [...groupBy(endpoints, ({ endpoint }) => endpoint.paths.join("\n")).values()].map(
    (targets) => ({ targets, matches: compileGlobs(targets[0]?.endpoint.paths ?? []) }),
  );
  const needsNoEvidence = compileGlobs(gate.no_evidence_paths);
  if (
    paths.some((path) => !claims.some(({ matches }) => matches(path)) && !needsNoEvidence(path))
  ) {
    return [...endpoints];
  }
  const touched = new Set(
    claims.filter(({ matches }) => paths.some(matches)).flatMap(({ targets }) => targets),
  );
  return endpoints.filter((target) => touched.has(target));
}

export function gatesMerges(endpoint: Endpoint): boolean {
  return endpoint.on_pull_request && checkKind(endpoint) !== "none";
}

export function reportsTests(endpoint: Endpoint): boolean {
  return endpoint.artifacts_expected.some(({ format }) => format === "junit");
}

/** An acceptance item could never be met if the endpoint that proves it did not run. */
function isAskedFor(endpoint: Endpoint, { unit, closes, merged }: LinkedUnit): boolean {
  return (
    closes &&
    unit.acceptance.some(
      ({ endpoint_id: id, test }) =>
        (id === endpoint.endpoint_id && !merged.endpoint_ids.includes(id)) ||
        (test !== null && !merged.tests.includes(test) && reportsTests(endpoint)),
    )
  );
}
