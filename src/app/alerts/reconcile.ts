import type { Scope } from "../scope.js";

export function reconcileAlert(_scope: Scope, _id: string): Promise<void> {
  return Promise.resolve();
}
