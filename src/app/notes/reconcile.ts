import type { Scope } from "../scope.js";

export function reconcileNotes(_scope: Scope, _id: string): Promise<void> {
  return Promise.resolve();
}
