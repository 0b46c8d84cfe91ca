import type { Endpoint } from "../../model/config/endpoint.js";
import { checkKind } from "../../model/config/lookup.js";

export const SMOKE = "RunSmoke";

/** Whether the Action can prove it. A person or another App proves the rest. */
export function isRunnable(endpoint: Endpoint): boolean {
  const kind = checkKind(endpoint);
  return kind === "command" || kind === "http";
}
