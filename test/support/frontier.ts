import { activeEndpoints } from "../../src/model/config/lookup.js";
import { configSchema } from "../../src/model/config/schema.js";
import type { FrontierUnit } from "../../src/model/frontier.js";
import { type FrontierFacts, NOTHING_KNOWN } from "../../src/rules/frontier/facts.js";
import { computeFrontier } from "../../src/rules/frontier/frontier.js";
import { adoptedProof } from "../../src/rules/frontier/proofs.js";
import type { Tree } from "./contract-descriptions.js";

export const NOW = "2026-03-30T12:00:00.000Z";
export const URL = "https://github.example.com/acme/repo";

export const daysAgo = (days: number) =>
  new Date(Date.parse(NOW) - days * 86_400_000).toISOString();

/** A project with one endpoint, `ID-check`, whose evidence has that status and age in days. */
export interface Sketch {
  id: string;
  status?: "PASS" | "FAIL" | null;
  age?: number;
  checked_in?: number;
  endpoint?: Tree;
  project?: Tree;
  known?: Tree;
}

export function factsOf(sketches: Sketch[], rest: Partial<FrontierFacts> = {}): FrontierFacts {
  const config = configSchema.parse({
    projects: sketches.map(({ id, endpoint, project }) => ({
      project_id: id,
      vac_chains: [
        {
          vac_id: id,
          endpoints: [{ endpoint_id: `${id}-check`, check_method: "true", ...endpoint }],
        },
      ],
      ...project,
    })),
  });
  const endpoints = activeEndpoints(config).map(({ project_id, endpoint }) => {
    const { status = "PASS", age = 0, known } = sketches.find(({ id }) => id === project_id) ?? {};
    const proof = status && {
      ...adoptedProof(endpoint, {
        status,
        commit: "c".repeat(40),
        conclusion: "failure",
        definition_digest: "",
        url: `${URL}/actions/runs/1`,
        completed_at: daysAgo(age),
      }),
      definition_digest: known?.definition_digest ?? null,
    };
    return [endpoint.endpoint_id, { ...NOTHING_KNOWN, proof, ...known }] as const;
  });
  return {
    place: { repository: "acme/repo", url: URL, branch: "main" },
    config,
    config_errors: [],
    endpoints: new Map(endpoints),
    kept: sketches.map(({ id, status, age = 0 }) => ({
      project_id: id,
      endpoint_id: null,
      status: status ?? "PASS",
      reason: null,
      since: daysAgo(age),
      first_seen_at: daysAgo(365),
    })),
    check_ins: new Map(sketches.map(({ id, checked_in = 0 }) => [id, daysAgo(checked_in)])),
    units: [],
    scheduled_runs: [],
    now: NOW,
    ...rest,
  };
}

export const frontierOf = (sketches: Sketch[], rest: Partial<FrontierFacts> = {}) =>
  computeFrontier(factsOf(sketches, rest));

export function listedUnit(number: number, fields: Partial<FrontierUnit> = {}): FrontierUnit {
  return {
    number,
    node_id: `I_${number}`,
    url: `${URL}/issues/${number}`,
    title: `Unit ${number}`,
    type: "case",
    state: "active",
    waiting_on_wip_cap: false,
    unproven: false,
    promotion_suggested: false,
    mode: "TOOLSMITH",
    project_id: null,
    next_pointer: "Write the first test",
    priority: "normal",
    created_at: daysAgo(1),
    closed_at: null,
    due: daysAgo(-6),
    blocked_by: [],
    scope: [],
    ...fields,
  };
}
