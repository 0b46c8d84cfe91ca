import type { Scope } from "../scope.js";

export async function reconcileFrontier(_scope: Scope): Promise<void> {}
