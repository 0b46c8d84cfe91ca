import type { ProjectEndpoint } from "../../../model/config/lookup.js";
import type { Evidence } from "../../../model/evidence.js";
import { ANY_RUNNABLE, type EndpointFilter } from "../../../rules/operators/endpoints.js";
import { findingsOf } from "../../../rules/operators/findings.js";
import type { OperatorRequest } from "../../../rules/operators/request.js";
import { quoted, type Refusal } from "../../../rules/operators/words.js";
import { SMOKE } from "../../../rules/runs/operators.js";
import { isFresh } from "../../../rules/status/standing.js";
import { latestEvidence } from "../../../store/gate/evidence.js";
import type { Scope } from "../../scope.js";
import { finishOpRun } from "../finish.js";
import type { Launch } from "../launch.js";
import type { Place } from "../place.js";

/** These operators run endpoints as they are defined, so what they find is those endpoints' evidence. */
export async function launchEndpoints(
  scope: Scope,
  place: Place,
  request: OperatorRequest,
  ownFilter: EndpointFilter,
): Promise<Launch | Refusal> {
  const { operator, mode, endpoint_id } = request;
  const filter = request.implied ? ANY_RUNNABLE : ownFilter;
  const isWanted = ({ endpoint }: ProjectEndpoint): boolean =>
    filter.matches(endpoint) && endpoint.endpoint_id === (endpoint_id ?? endpoint.endpoint_id);
  const reach = operator.op_id === SMOKE ? "usual" : "project";
  let selection = await place.select(isWanted, endpoint_id === null ? reach : "all");
  const { targets } = selection;
  if (targets.length === 0) {
    const which = endpoint_id === null ? "here" : `named ${quoted(endpoint_id)}`;
    return { refusal: `No endpoint ${which} ${filter.wanted}.` };
  }
  const [first = null, other] = new Set(targets.map(({ project_id }) => project_id));
  const project_id = other === undefined ? first : place.project_id;

  if (operator.op_id === "FreshnessCheck") {
    const fresh = await freshEvidence(scope, place, targets);
    const due = new Set(targets.map(({ endpoint }) => endpoint.endpoint_id));
    for (const evidence of fresh) {
      due.delete(evidence.endpoint_id);
    }
    if (due.size === 0) {
      const advice = "Nothing was stale, so nothing ran. This is the evidence that stands.";
      return {
        project_id,
        begin: (tx, run) =>
          finishOpRun(
            scope,
            tx,
            { run: { ...run, advice }, operator },
            findingsOf(run, operator, fresh),
          ),
      };
    }
    selection = await place.select(({ endpoint }) => due.has(endpoint.endpoint_id), "all");
  }
  return {
    project_id,
    begin: (tx, { op_run_id, requested_by }) =>
      selection.plan(tx, { operator: operator.op_id, mode, requested_by, op_run_id }),
  };
}

async function freshEvidence(
  scope: Scope,
  { subject, thread, commit }: Place,
  targets: readonly ProjectEndpoint[],
): Promise<Evidence[]> {
  const endpoints = new Map(targets.map(({ endpoint }) => [endpoint.endpoint_id, endpoint]));
  const filter = { subject, endpoint_ids: [...endpoints.keys()], reported: true };
  return (await latestEvidence(scope.db, scope.repository.id, filter)).filter((evidence) => {
    const endpoint = endpoints.get(evidence.endpoint_id);
    const isAboutThis = thread?.kind !== "pull" || evidence.commit === commit;
    const at = evidence.result?.finished_at;
    return isAboutThis && endpoint && at && isFresh(endpoint, at, scope.now());
  });
}
