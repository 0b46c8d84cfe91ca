import { randomBytes } from "node:crypto";
import { activeEndpoints, type ProjectEndpoint } from "../model/config/lookup.js";
import type { Config } from "../model/config/schema.js";
import { nearest } from "../model/nearest.js";
import type { Plan } from "../model/plan.js";
import { UserError } from "../model/user-error.js";

const LISTED_IDS = 20;

/** A plan made from the checkout's own file. It has no `pin_commit`, so no file is restored. */
export function localPlan(config: Config, endpoints: ProjectEndpoint[], commit: string): Plan {
  const time = new Date().toISOString().replace(/[-:.]/g, "");
  return {
    version: 1,
    // The time leads, so that the runs' folders sort by age.
    run_id: `${time}-${randomBytes(4).toString("hex")}`,
    operator: "RunSmoke",
    project_id: null,
    mode: null,
    commit,
    pin_commit: null,
    keyed: false,
    secrets: config.secrets,
    endpoints,
  };
}

/** The active endpoints with these ids, in the file's order. With no ids, all of them. */
export function chooseEndpoints(config: Config, ids: readonly string[]): ProjectEndpoint[] {
  const active = activeEndpoints(config);
  const known = active.map(({ endpoint }) => endpoint.endpoint_id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    throw new UserError(whyNotRun(config, unknown, known));
  }
  if (active.length === 0) {
    throw new UserError("No active project has an endpoint, so there is nothing to run. Add one.");
  }
  return active.filter(({ endpoint }) => ids.length === 0 || ids.includes(endpoint.endpoint_id));
}

function whyNotRun(config: Config, id: string, known: string[]): string {
  const owner = config.projects.find(({ vac_chains }) =>
    vac_chains.some(({ endpoints }) => endpoints.some(({ endpoint_id }) => endpoint_id === id)),
  );
  if (owner !== undefined) {
    return `${id} belongs to ${owner.project_id}, whose state is ${owner.state}. Set \`state: active\` to run it.`;
  }
  return `No endpoint is named ${id}. ${hintFor(id, known)}`;
}

function hintFor(id: string, known: string[]): string {
  const guess = nearest(id, known);
  if (guess !== null) {
    return `Did you mean ${guess}?`;
  }
  const listed = known.slice(0, LISTED_IDS).join(", ");
  return known.length > 0 ? `Name one of: ${listed}.` : "Add it to a project.";
}
