import { z } from "zod";
import { digestOf } from "../digest.js";
import { durationMs } from "./duration.js";
import { type AdoptedCheck, type Endpoint, endpointSchema } from "./endpoint.js";
import { type NumberPlace, numberPlaceSchema, type Objective, placeOf } from "./objective.js";
import { isActive } from "./project.js";
import type { Config } from "./schema.js";

export const projectEndpointSchema = z.object({
  project_id: z.string(),
  setup: z.string().nullable(),
  /** Those of the endpoint's chain. */
  prerequisites: z.array(z.string()).default([]),
  endpoint: endpointSchema,
  /** What objectives follow. Absent rather than empty, so that it changes no other digest. */
  numbers: z.array(numberPlaceSchema).optional(),
});
export type ProjectEndpoint = z.output<typeof projectEndpointSchema>;

export const CHECK_KINDS = ["command", "http", "manual", "github_check", "none"] as const;
export type CheckKind = (typeof CHECK_KINDS)[number];

/** The endpoints that are run and gated, in the file's order. */
export function activeEndpoints(config: Config): ProjectEndpoint[] {
  return config.projects
    .filter((project) => isActive(project.state))
    .flatMap(({ project_id, setup, vac_chains, objectives }) =>
      vac_chains.flatMap(({ prerequisites, endpoints }) =>
        endpoints.map((endpoint) => ({
          project_id,
          setup,
          prerequisites,
          endpoint,
          ...numbersOf(endpoint, objectives),
        })),
      ),
    );
}

function numbersOf(endpoint: Endpoint, objectives: Objective[]): { numbers?: NumberPlace[] } {
  const own = objectives.filter(({ endpoint_id }) => endpoint_id === endpoint.endpoint_id);
  return own.length === 0 ? {} : { numbers: own.map(placeOf) };
}

export function freshnessMs(endpoint: Endpoint): number {
  const ms = durationMs(endpoint.freshness_policy);
  if (ms === null) {
    throw new TypeError(`The endpoint ${endpoint.endpoint_id} did not come through its schema.`);
  }
  return ms;
}

export function checkKind({ check_method: method }: Endpoint): CheckKind {
  if (method === null) {
    return "none";
  }
  if (typeof method === "string") {
    return "command";
  }
  if ("http" in method) {
    return "http";
  }
  return "manual" in method ? "manual" : "github_check";
}

/** The check of another App that stands as the endpoint's evidence, if there is one. */
export function adoptedCheckOf({ endpoint }: ProjectEndpoint): AdoptedCheck | null {
  const method = endpoint.check_method;
  return method !== null && typeof method !== "string" && "github_check" in method ? method : null;
}

/** It speaks of a running service, and not of the code. */
export function isLive(endpoint: Endpoint): boolean {
  return checkKind(endpoint) === "http" || endpoint.type === "service_health";
}

/** Covers what changes how the check runs and what status it gets; not when it runs, or labels. */
export function definitionDigest({ setup, endpoint, numbers }: ProjectEndpoint): string {
  return digestOf({
    setup,
    check_method: endpoint.check_method,
    artifacts_expected: endpoint.artifacts_expected,
    warn_exit_codes: endpoint.warn_exit_codes,
    timebox_minutes: endpoint.timebox_minutes,
    pin: endpoint.pin,
    needs_keys: endpoint.needs_keys,
    ...(numbers && { numbers }),
    ...(endpoint.min_tests && { min_tests: endpoint.min_tests }),
  });
}
