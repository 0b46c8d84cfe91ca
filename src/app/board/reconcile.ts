import type { Scope } from "../scope.js";

export async function reconcileBoard(_scope: Scope): Promise<void> {}
