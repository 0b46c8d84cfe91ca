import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { MoveOperator } from "../../model/frontier.js";
import type { Operator } from "../../model/operator.js";
import { hasRole } from "../../model/procedure.js";
import { operatorsOf } from "../operators/catalog.js";
import { endpointFilter } from "../operators/endpoints.js";
import { partNames } from "../operators/procedure.js";
import type { Draft } from "./project-move.js";

/** Gives a way to list the operators that serve a move, best first. */
export function offerMaker(config: Config): (draft: Draft) => MoveOperator[] {
  const all = operatorsOf(config);
  const byId = new Map(all.map((operator) => [operator.op_id, operator]));
  const hasWork = workFinder(config);
  return (draft) => {
    const builtIn = draft.op_ids.flatMap((id) => byId.get(id) ?? []);
    const teams = all.filter(
      ({ built_in, project_id }) =>
        !built_in && (project_id ?? draft.project_id) === draft.project_id,
    );
    if (draft.unit === null) {
      const serving = draft.kind === "catch_up" ? builtIn : [...builtIn, ...teams];
      return serving.map((operator) => offer(operator, draft));
    }
    const serving = [
      ...teams.filter(({ mode_ids }) => mode_ids.includes(draft.mode)),
      ...builtIn.filter(({ op_id }) => hasWork(op_id, draft.project_id)),
    ];
    // A unit with no operator at all would drop out of `next`.
    return (serving.length > 0 ? serving : builtIn.slice(-1)).map((each) => offer(each, draft));
  };
}

/** An operator that runs endpoints is refused where it has none to run. */
function workFinder(config: Config): (opId: string, projectId: string | null) => boolean {
  const endpoints = activeEndpoints(config);
  return (opId, projectId) => {
    const filter = endpointFilter(opId);
    return (
      filter === null ||
      endpoints.some(
        ({ project_id, endpoint }) =>
          project_id === (projectId ?? project_id) && filter.matches(endpoint),
      )
    );
  };
}

function offer(operator: Operator, draft: Draft): MoveOperator {
  const { op_id, mode_ids, timebox_minutes, built_in, inputs } = operator;
  const endpoint = built_in ? draft.check : null;
  // On a unit's own issue, the project goes without saying.
  const about = endpoint?.endpoint_id ?? (draft.unit === null ? draft.project_id : null);
  const needed = inputs.filter((input) => input.required && input.default === null);
  return {
    op_id,
    mode_ids: [...mode_ids],
    minutes: (endpointFilter(op_id) && endpoint?.minutes) ?? timebox_minutes,
    evidence: (built_in ? draft.leaves : null) ?? evidenceOf(operator),
    command: ["/run", op_id, about, ...needed.map(({ name }) => `${name}=VALUE`)]
      .filter(Boolean)
      .join(" "),
  };
}

function evidenceOf(operator: Operator): string {
  const checks = [...partNames(operator)]
    .filter(([id]) => hasRole(id, "check"))
    .map(([, name]) => name);
  return (
    operator.evidence_pattern ?? (operator.outputs.join(", ") || `a pass of ${checks.join(", ")}`)
  );
}
