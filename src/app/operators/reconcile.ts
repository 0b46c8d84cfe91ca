import type { Scope } from "../scope.js";

export async function reconcileOpRun(_scope: Scope, _opRunId: string): Promise<void> {}
