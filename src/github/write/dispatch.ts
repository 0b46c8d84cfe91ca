import { posix } from "node:path";
import { z } from "zod";
import type { PlanInputs } from "../../model/plan.js";
import type { RepositoryApi } from "../client.js";

const startedSchema = z.object({ workflow_run_id: z.number(), html_url: z.string() });

/** Null when GitHub accepts the call but names no run, as Enterprise Server may. */
export async function dispatchWorkflow(
  api: RepositoryApi,
  { path, branch }: { path: string; branch: string },
  inputs: PlanInputs,
): Promise<{ id: number; url: string } | null> {
  const { data } = await api.octokit.rest.actions.createWorkflowDispatch({
    ...api.at,
    workflow_id: posix.basename(path),
    ref: branch,
    inputs,
  });
  const started = startedSchema.safeParse(data).data;
  return started ? { id: started.workflow_run_id, url: started.html_url } : null;
}
