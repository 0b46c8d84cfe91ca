import { randomBytes } from "node:crypto";
import { closest } from "fastest-levenshtein";
import { activeEndpoints, type ProjectEndpoint } from "../model/config/lookup.js";
import type { Config } from "../model/config/schema.js";
import type { Plan } from "../model/plan.js";
import { UserError } from "../model/user-error.js";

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
  const hint = known.length > 0 ? `Did you mean ${closest(id, known)}?` : "Add it to a project.";
  return `No endpoint is named ${id}. ${hint}`;
}
