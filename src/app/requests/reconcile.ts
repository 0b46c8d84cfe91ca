import type { Scope } from "../scope.js";

export function reconcileRequest(_scope: Scope, _id: string): Promise<void> {
  return Promise.resolve();
}
