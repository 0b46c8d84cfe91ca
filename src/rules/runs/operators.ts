import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind, type ProjectEndpoint } from "../../model/config/lookup.js";

export const SMOKE = "RunSmoke";

/** Whether the Action can prove it. A person or another App proves the rest. */
export function isRunnable(endpoint: Endpoint): boolean {
  const kind = checkKind(endpoint);
  return kind === "command" || kind === "http";
}

export type RunChoice =
  { operator: string; endpoint_id: string | null } | { unknown: string; endpoint_ids: string[] };

/** Reads what follows `/run`: an operator, an endpoint, both or neither, in any letter case. */
export function chooseRun(argument: string, endpoints: readonly ProjectEndpoint[]): RunChoice {
  const ids = endpoints
    .filter((each) => isRunnable(each.endpoint))
    .map((e) => e.endpoint.endpoint_id);
  const words = argument.replaceAll("`", "").split(/\s+/).filter(Boolean);
  const [name, extra] = words[0]?.toLowerCase() === SMOKE.toLowerCase() ? words.slice(1) : words;
  if (name === undefined) {
    return { operator: SMOKE, endpoint_id: null };
  }
  const endpointId = ids.find((id) => id.toLowerCase() === name.toLowerCase());
  if (endpointId === undefined || extra !== undefined) {
    return {
      unknown: endpointId === undefined ? name : `${extra}`,
      endpoint_ids: [...new Set(ids)],
    };
  }
  return { operator: SMOKE, endpoint_id: endpointId };
}
