import type { ProjectEndpoint } from "../../model/config/lookup.js";
import type { OpRun } from "../../model/op-run.js";
import { fitsOneDispatch, type Plan } from "../../model/plan.js";
import { checkResult, NO_FINDINGS } from "../../rules/operators/conclude.js";
import { compileOperator } from "../../rules/operators/procedure.js";
import type { OperatorRequest } from "../../rules/operators/request.js";
import { quoted, type Refusal } from "../../rules/operators/words.js";
import type { Db } from "../../store/tables.js";
import { keepPlan, newRunId } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import { finishOpRun } from "./finish.js";
import { type Place, projectOf } from "./place.js";

/** How a run begins: what it is about, and the writes that set it going. */
export interface Launch extends Partial<Pick<OpRun, "commit" | "endpoint_id" | "advice">> {
  project_id: string | null;
  begin?(tx: Db, run: OpRun): Promise<void>;
}

export function launchSteps(
  scope: Scope,
  place: Place,
  request: OperatorRequest,
): Launch | Refusal {
  const { operator, inputs } = request;
  const project_id = operator.project_id ?? projectOf(place);
  const compiled = compileOperator(operator, inputs, { config: place.config, project_id });
  if ("refusal" in compiled) {
    return compiled;
  }
  if (needsKeys(compiled.endpoints) && place.thread?.kind === "pull") {
    return {
      refusal: `${quoted(operator.op_id)} needs keys, which a pull request never gets. Run it from an issue.`,
    };
  }
  const { commit, pin_commit } = place;
  return launchProcedure(scope, place, request, { ...compiled, project_id, commit, pin_commit });
}

/** A procedure's run belongs to its operator alone, and no evidence is expected of it. */
export function launchProcedure(
  scope: Scope,
  { config, branch }: Place,
  { operator, mode }: OperatorRequest,
  parts: Pick<Plan, "project_id" | "commit" | "pin_commit" | "endpoints" | "procedure">,
): Launch | Refusal {
  const plan: Plan = {
    version: 1,
    run_id: newRunId(),
    operator: operator.op_id,
    mode,
    keyed: needsKeys(parts.endpoints),
    secrets: config.secrets,
    ...parts,
  };
  if (!fitsOneDispatch(plan)) {
    return {
      refusal: `${quoted(operator.op_id)} is too large for GitHub to dispatch. Move its long commands into files.`,
    };
  }
  return {
    project_id: plan.project_id,
    commit: plan.commit,
    begin: (tx, { op_run_id, requested_by }) =>
      keepPlan(scope, tx, plan, {
        subject: `operator:${op_run_id}`,
        branch: branch.name,
        op_run_id,
        requested_by,
        retried_after: null,
      }),
  };
}

/** A schedule has nobody to refuse, so what can't start goes on the record as a failure. */
export function failAtOnce(
  scope: Scope,
  { operator }: OperatorRequest,
  { refusal }: Refusal,
): Launch {
  const found = {
    ...NO_FINDINGS,
    acceptance_results: [checkResult(operator.name, "FAIL", refusal)],
    next_pointer: "Correct its definition in the configuration.",
  };
  return {
    project_id: operator.project_id,
    begin: (tx, run) => finishOpRun(scope, tx, { run, operator }, found),
  };
}

function needsKeys(targets: readonly ProjectEndpoint[]): boolean {
  return targets.some(({ endpoint }) => endpoint.needs_keys);
}
