import { z } from "zod";
import { reading, writing } from "../../access.js";
import { found } from "../../errors.js";
import { API_VERSIONS } from "../../http/api-version.js";
import { bodyOf, enter, param, type Server } from "../../http/context.js";
import { pageOf } from "../../http/paging.js";
import { ACTIONS } from "../../rest/routes.js";
import { dispatchWorkflow } from "../operations.js";
import { runPath } from "../runs/run.js";
import { findWorkflow, listWorkflows } from "../workflows.js";
import { runUrl, workflowJson } from "./json.js";

const WORKFLOWS = `${ACTIONS}/workflows`;

const dispatch = z.strictObject({
  ref: z.string(),
  inputs: z.record(z.string(), z.unknown()).default({}),
});
const oldestDispatch = dispatch.extend({ return_run_details: z.boolean().default(false) });

export function mountWorkflows(server: Server): void {
  server.get(WORKFLOWS, (c) => {
    const scope = enter(c, reading("actions"));
    const all = listWorkflows(scope);
    const workflows = pageOf(c, all).map((workflow) =>
      workflowJson(scope.hub, scope.repo, workflow),
    );
    return c.json({ total_count: all.length, workflows });
  });

  server.get(`${WORKFLOWS}/:workflow`, (c) => {
    const scope = enter(c, reading("actions"));
    const workflow = found(findWorkflow(scope, param(c, "workflow")));
    return c.json(workflowJson(scope.hub, scope.repo, workflow));
  });

  server.post(`${WORKFLOWS}/:workflow/dispatches`, (c) => {
    const scope = enter(c, writing("actions"));
    const workflow = found(findWorkflow(scope, param(c, "workflow")));
    // Later versions always give the run's details, and no longer take the parameter.
    const request =
      c.get("apiVersion") === API_VERSIONS[0]
        ? bodyOf(c, oldestDispatch)
        : { ...bodyOf(c, dispatch), return_run_details: true };
    const run = dispatchWorkflow(scope, workflow, request);
    if (!request.return_run_details) {
      return c.body(null, 204);
    }
    return c.json({
      workflow_run_id: run.id,
      run_url: runUrl(scope.hub, run),
      html_url: scope.hub.origin + runPath(run),
    });
  });
}
