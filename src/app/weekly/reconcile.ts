import type { Scope } from "../scope.js";

export async function reconcileWeekly(_scope: Scope): Promise<void> {}
