import { readIssue } from "../../github/read/issue.js";
import type { OperationOf } from "../../model/requests/operation.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { UserError } from "../../model/user-error.js";
import { operatorNamed, operatorsOf } from "../../rules/operators/catalog.js";
import { decideRequest, type Written } from "../../rules/operators/request.js";
import { quoted } from "../../rules/operators/words.js";
import { findOpRun } from "../../store/operators/op-runs.js";
import { inTransaction } from "../../store/transaction.js";
import { unitOf } from "../issue/read-unit.js";
import { onDefaultBranch, type Place } from "../operators/place.js";
import { NO_CONFIGURATION, prepareOperator } from "../operators/start.js";
import { configInForce } from "../policy/config.js";
import type { Scope } from "../scope.js";

type Run = OperationOf<"run_operator">;

/** Where it would run: as `/run` on the unit does. Throws a `UserError` if it can't run there. */
export async function placeOfRun(scope: Scope, number: number, run: Run): Promise<Place> {
  const { issue, standing } = await readIssue(scope.api, number, []);
  const branch = standing.default_branch;
  const { config } = await configInForce(scope, branch);
  if (branch === null || config === null) {
    throw new UserError(NO_CONFIGURATION);
  }
  // `/run` would take an unknown first word for an endpoint.
  if (operatorNamed(operatorsOf(config), run.operator) === null) {
    throw new UserError(`${quoted(run.operator)} is no operator.`);
  }
  const unit = issue && unitOf(issue, config, []);
  if (unit === null) {
    throw new UserError(`#${number} is no longer a unit.`);
  }
  const thread = { kind: "issue" as const, number };
  const { project_id } = unit;
  const place = onDefaultBranch(scope, { thread, units: [unit], project_id, config, branch });
  const decided = decideRequest(writtenOf(run), { ...place, modes: [unit.mode] });
  if ("refusal" in decided) {
    throw new UserError(decided.refusal);
  }
  return place;
}

/** The run is that of the person who approved it. */
export async function startRun(scope: Scope, request: TypedRequest, run: Run): Promise<void> {
  const key = `request:${request.request_id}`;
  if ((await findOpRun(scope.db, scope.repository.id, { key })) !== null) {
    return;
  }
  const place = await placeOfRun(scope, request.unit, run);
  const asking = { requested_by: request.answered_by, key };
  const prepared = await prepareOperator(scope, place, writtenOf(run), asking);
  if ("refusal" in prepared) {
    throw new UserError(prepared.refusal);
  }
  await inTransaction(scope.db, prepared.effect);
}

function writtenOf({ operator, target, inputs }: Run): Written {
  const names = target === null ? [operator] : [operator, target];
  return { names, inputs: Object.entries(inputs), lines: [] };
}
