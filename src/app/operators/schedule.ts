import type { Scope } from "../scope.js";

export async function reconcileSchedule(_scope: Scope): Promise<void> {}
