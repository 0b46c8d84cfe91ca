import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind } from "../../model/config/lookup.js";
import type { Evidence } from "../../model/evidence.js";
import { highest } from "../gate/order.js";
import { isFresh } from "../status/standing.js";

/** A live system can change while its files don't. */
export function isReusable(endpoint: Endpoint): boolean {
  return (
    checkKind(endpoint) === "command" && endpoint.type !== "service_health" && !endpoint.needs_keys
  );
}

/** Of evidence with the same key, a fresh PASS that no later run has put in doubt. */
export function reusableEvidence(
  endpoint: Endpoint,
  sameKey: readonly Evidence[],
  now: string,
): Evidence | null {
  const reported = sameKey.filter(({ state }) => state === "reported");
  const latest = highest(reported, ({ sequence }) => sequence);
  const isFreshPass =
    latest?.result?.status === "PASS" && isFresh(endpoint, latest.result.finished_at, now);
  return latest && isFreshPass && isReusable(endpoint) ? latest : null;
}
