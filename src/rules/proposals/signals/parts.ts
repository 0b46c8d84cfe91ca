import { activeEndpoints, type ProjectEndpoint } from "../../../model/config/lookup.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { dayOf } from "../../frontier/days.js";
import { gatesMerges } from "../../gate/evidence/required.js";
import { groupBy } from "../../gate/order.js";
import type { History } from "../history.js";

/** How many pieces of evidence a proposal lists. */
export const EVIDENCE_SHOWN = 10;

/** What most signals leave as it is. */
export const PLAIN = {
  severity: "warning",
  acceptance: [],
  project_id: null,
  reported: null,
  files: 0,
} satisfies Partial<Signal>;

export function day({ config }: Pick<History, "config">, time: string): string {
  return dayOf(time, config.timezone);
}

/** Each active endpoint with its own items, in their order. */
export function byEndpoint<Item extends { endpoint_id: string }>(
  { config }: History,
  items: readonly Item[],
): [ProjectEndpoint, Item[]][] {
  const groups = groupBy(items, ({ endpoint_id }) => endpoint_id);
  return activeEndpoints(config).map((target) => [
    target,
    groups.get(target.endpoint.endpoint_id) ?? [],
  ]);
}

/** The gate can hold a pull request to an endpoint only if that runs on pull requests. */
export function stillPasses({ endpoint }: ProjectEndpoint): string[] {
  return gatesMerges(endpoint)
    ? [`The check still passes (endpoint: ${endpoint.endpoint_id})`]
    : [];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? 0) + (sorted[Math.ceil(middle)] ?? 0)) / 2;
}
