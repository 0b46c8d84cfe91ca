import type { ProjectEndpoint } from "../../../model/config/lookup.js";
import type { Evidence } from "../../../model/evidence.js";
import { needsProof } from "../../../rules/frontier/endpoint.js";
import {
  ANY_RUNNABLE,
  type EndpointFilter,
  howToProve,
} from "../../../rules/operators/endpoints.js";
import { findingsOf } from "../../../rules/operators/findings.js";
import type { OperatorRequest } from "../../../rules/operators/request.js";
import { quoted, type Refusal } from "../../../rules/operators/words.js";
import { isRunnable, SMOKE } from "../../../rules/runs/operators.js";
import { isFresh } from "../../../rules/status/standing.js";
import { latestEvidence } from "../../../store/gate/evidence.js";
import { standingsOf } from "../../frontier/read.js";
import { DEFAULT_BRANCH } from "../../runs/plan.js";
import type { Scope } from "../../scope.js";
import { finishOpRun } from "../finish.js";
import type { Launch } from "../launch.js";
import type { Place } from "../place.js";
import { endpointsInQuestion } from "../suspects.js";

const MOST_LEFT_TO_PEOPLE = 10;

/** These operators run endpoints as they are defined, so what they find is those endpoints' evidence. */
export async function launchEndpoints(
  scope: Scope,
  place: Place,
  request: OperatorRequest,
  ownFilter: EndpointFilter,
): Promise<Launch | Refusal> {
  const { operator, mode, endpoint_id } = request;
  const filter = request.implied ? ANY_RUNNABLE : ownFilter;
  const named = endpointsInQuestion(place.endpoints, request);
  const ids = new Set(named.map(({ endpoint }) => endpoint.endpoint_id));
  const isWanted = ({ endpoint }: ProjectEndpoint): boolean =>
    filter.matches(endpoint) && ids.has(endpoint.endpoint_id);
  const isNamed = endpoint_id !== null || request.project_id !== null;
  const reach = operator.op_id === SMOKE ? "usual" : "project";
  let selection = await place.select(isWanted, isNamed ? "all" : reach);
  const { targets } = selection;
  const isRefresh = operator.op_id === "FreshnessCheck";
  const byHand = isRefresh && endpoint_id === null ? await leftToPeople(scope, place) : [];
  if (targets.length === 0) {
    const which = endpoint_id === null ? "here" : `named ${quoted(endpoint_id)}`;
    return { refusal: [`No endpoint ${which} ${filter.wanted}.`, ...byHand].join(" ") };
  }
  const [first = null, other] = new Set(targets.map(({ project_id }) => project_id));
  const project_id = other === undefined ? first : place.project_id;

  if (isRefresh) {
    const fresh = await freshEvidence(scope, place, targets);
    const due = new Set(targets.map(({ endpoint }) => endpoint.endpoint_id));
    for (const evidence of fresh) {
      due.delete(evidence.endpoint_id);
    }
    if (due.size === 0) {
      const nothing =
        byHand.length === 0
          ? "Nothing was stale, so nothing ran. This is the evidence that stands."
          : "All that a machine can run is fresh, so nothing ran.";
      return {
        project_id,
        advice: [nothing, ...byHand].join(" "),
        begin: (tx, run) =>
          finishOpRun(scope, tx, { run, operator }, findingsOf(run, operator, fresh)),
      };
    }
    selection = await place.select(({ endpoint }) => due.has(endpoint.endpoint_id), "all");
  }
  return {
    project_id,
    advice: byHand.join(" "),
    begin: (tx, { op_run_id, requested_by }) =>
      selection.plan(tx, { operator: operator.op_id, mode, requested_by, op_run_id }),
  };
}

/** A sentence for each endpoint on the frontier that lacks fresh evidence, and that no run can give it. */
async function leftToPeople(
  scope: Scope,
  { subject, endpoints, project_id }: Place,
): Promise<string[]> {
  const own = endpointsInQuestion(endpoints, { endpoint_id: null, project_id });
  const unrunnable = own.filter(
    ({ endpoint }) => subject === DEFAULT_BRANCH && !isRunnable(endpoint),
  );
  const lacking = (await standingsOf(scope, unrunnable))
    .filter(needsProof)
    .map(({ endpoint_id }) => endpoint_id);
  return unrunnable
    .filter(({ endpoint }) => lacking.includes(endpoint.endpoint_id))
    .slice(0, MOST_LEFT_TO_PEOPLE)
    .map(({ endpoint }) => howToProve(endpoint));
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
