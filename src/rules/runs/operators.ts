import type { Endpoint } from "../../model/config/endpoint.js";
import { type CheckKind, checkKind } from "../../model/config/lookup.js";

export const SMOKE = "RunSmoke";

/** Whether the Action can prove it. A person or another App proves the rest. */
export function isRunnable(endpoint: Endpoint): boolean {
  return isRunnableKind(checkKind(endpoint));
}

export function isRunnableKind(kind: CheckKind): boolean {
  return kind === "command" || kind === "http";
}
