import type { Scope } from "../scope.js";

export function reconcileAgent(_scope: Scope, _id: string): Promise<void> {
  return Promise.resolve();
}
