import { unknownRunReply } from "../../markdown/replies.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import { repositorySubject } from "../../model/subject.js";
import type { Unit } from "../../model/unit.js";
import { chooseRun, isRunnable } from "../../rules/runs/operators.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Call, Outcome } from "../commands/handler.js";
import { defaultBranchRun, keyedOnDefault } from "../repository/default-branch.js";
import { planRuns } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import { endpointsFor, type IssueContext } from "./context.js";

/** On an issue, a run is of the default branch. */
export async function runCommand(
  scope: Scope,
  context: IssueContext,
  unit: Unit | null,
  { command, post }: Call,
): Promise<Outcome> {
  const { config, default_branch: branch } = context;
  if (config === null || branch === null) {
    return { refusal: "This repository has no valid `.github/proofgate.yml` yet." };
  }
  const choice = chooseRun(command.argument, activeEndpoints(config));
  if ("unknown" in choice) {
    return { refusal: unknownRunReply(choice.unknown, choice.endpoint_ids) };
  }
  const chosen =
    choice.endpoint_id === null
      ? endpointsFor(context, unit).filter(({ endpoint }) => isRunnable(endpoint))
      : activeEndpoints(config).filter(
          ({ endpoint }) => endpoint.endpoint_id === choice.endpoint_id,
        );
  if (chosen.length === 0) {
    return { refusal: "Its project has no endpoint that a machine can run." };
  }
  const request = {
    ...defaultBranchRun(branch, config),
    operator: choice.operator,
    mode: unit?.mode.name ?? null,
    requested_by: post.author.login,
    endpoints: await keyedOnDefault(scope, branch, chosen),
  };
  return {
    async effect(tx) {
      await planRuns(scope, tx, request);
      await enqueue(tx, [repositorySubject(scope.repository)]);
    },
  };
}
