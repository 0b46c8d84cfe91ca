import { permit, writing } from "../access.js";
import { ApiError } from "../errors.js";
import type { Scope } from "../hub.js";
import { actionsOf } from "./actions.js";
import { cancelAttempt, newAttempt, type Run, type WorkflowIdentity } from "./runs/run.js";
import { inputsProblem, inputValues } from "./workflow/inputs.js";
import { readWorkflow } from "./workflows.js";

const MAX_RERUNS = 50;
const RERUN_WINDOW_MS = 30 * 86_400_000;

export function dispatchWorkflow(
  scope: Scope,
  workflow: WorkflowIdentity,
  request: { ref: string; inputs: Record<string, unknown> },
): Run {
  const { hub, repo, actor } = scope;
  permit(scope, writing("actions"));
  if (repo.disabledWorkflows.has(workflow.path)) {
    throw new ApiError(422, "Cannot trigger a 'workflow_dispatch' on a disabled workflow");
  }
  const ref = [request.ref, `refs/heads/${request.ref}`, `refs/tags/${request.ref}`].find(
    (name) => /^refs\/(heads|tags)\//.test(name) && repo.git.refs.has(name),
  );
  const sha = ref === undefined ? null : repo.git.resolve(ref);
  if (ref === undefined || sha === null) {
    throw new ApiError(422, `No ref found for: ${request.ref}`);
  }
  const file = readWorkflow(scope, sha, workflow.path);
  if (!file?.inputs) {
    throw new ApiError(422, "Workflow does not have 'workflow_dispatch' trigger");
  }
  if (hub.isEnterpriseServer && file.workflow?.["cache-mode"] !== undefined) {
    throw new ApiError(422, "failed to parse workflow: Unexpected value 'cache-mode'");
  }
  const problem = inputsProblem(file.inputs, request.inputs);
  if (problem !== null) {
    throw new ApiError(422, problem);
  }

  const actions = actionsOf(hub);
  const now = hub.clock.timestamp();
  const previous = actions.runs(repo).find((run) => run.workflow.id === workflow.id);
  const run: Run = {
    id: hub.nextId(),
    number: (previous?.number ?? 0) + 1,
    repo,
    checkSuiteId: hub.nextId(),
    workflow,
    definition: file.workflow,
    problems: file.problems,
    title: workflow.name,
    ref,
    sha,
    inputs: inputValues(file.inputs, request.inputs),
    actor,
    createdAt: now,
    attempts: [newAttempt(1, actor, now)],
  };
  actions.start(run);
  return run;
}

export function rerun(scope: Scope, run: Run): void {
  const { hub, actor } = scope;
  permit(scope, writing("actions"));
  const [latest] = run.attempts;
  if (latest.status !== "completed") {
    throw new ApiError(403, "This workflow is already running");
  }
  if (hub.clock.now().getTime() - Date.parse(run.createdAt) > RERUN_WINDOW_MS) {
    throw new ApiError(
      403,
      "Unable to retry this workflow run because it was created over a month ago",
    );
  }
  if (latest.conclusion === "startup_failure" || latest.number > MAX_RERUNS) {
    throw new ApiError(403, "This workflow run cannot be retried");
  }
  run.attempts.unshift(newAttempt(latest.number + 1, actor, hub.clock.timestamp()));
  actionsOf(hub).start(run);
}

export function cancelRun(scope: Scope, run: Run, force: boolean): void {
  permit(scope, writing("actions"));
  const [attempt] = run.attempts;
  if (attempt.status === "completed") {
    throw new ApiError(409, "Cannot cancel a workflow run that is completed.");
  }
  cancelAttempt(attempt, `The run was canceled by @${scope.actor.account.login}.`, force);
}
