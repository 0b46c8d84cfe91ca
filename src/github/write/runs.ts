import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

/** A forced one does not wait for steps marked `always()`. A run that is over or gone is left be. */
export async function cancelWorkflowRun(
  { octokit, at }: RepositoryApi,
  runId: number,
  how: "asked" | "forced",
): Promise<void> {
  const { cancelWorkflowRun: ask, forceCancelWorkflowRun: force } = octokit.rest.actions;
  const call = how === "forced" ? force : ask;
  await unless([404, 409], call({ ...at, run_id: runId }));
}
