import { randomUUID } from "node:crypto";
import { readStanding } from "../../github/read/standing.js";
import { inline } from "../../markdown/gate/inline.js";
import type { OpRun } from "../../model/op-run.js";
import { subjectIn } from "../../model/subject.js";
import { UNFINISHED } from "../../rules/operators/conclude.js";
import { endpointFilter } from "../../rules/operators/endpoints.js";
import {
  decideRequest,
  type OperatorRequest,
  type Written,
} from "../../rules/operators/request.js";
import type { Refusal } from "../../rules/operators/words.js";
import { SMOKE } from "../../rules/runs/operators.js";
import { findOpRun, keepOpRun } from "../../store/operators/op-runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { configInForce } from "../policy/config.js";
import type { Scope } from "../scope.js";
import { launchBisect } from "./built-in/bisect.js";
import { launchEndpoints } from "./built-in/endpoints.js";
import { failAtOnce, type Launch, launchSteps } from "./launch.js";
import { onDefaultBranch, type Place, projectOf } from "./place.js";

export const NO_CONFIGURATION = "This repository has no valid `.github/proofgate.yml` yet.";

interface Asking {
  /** Null for a schedule. */
  requested_by: string | null;
  /** Names the request. A second with the same key starts nothing. */
  key: string;
}

export interface Start extends Asking {
  op_id: string;
  project_id: string | null;
  /** An issue on which to show the result. */
  thread_number?: number;
}

/** Starts an operator on the default branch, with its inputs' defaults. A refusal is Markdown. */
export async function startOperator(
  scope: Scope,
  { op_id, project_id, thread_number, ...asking }: Start,
): Promise<{ op_run_id: string } | Refusal> {
  const earlier = await findOpRun(scope.db, scope.repository.id, { key: asking.key });
  if (earlier !== null) {
    return { op_run_id: earlier.run.op_run_id };
  }
  const { default_branch: branch, archived } = await readStanding(scope.api);
  const { config } = await configInForce(scope, branch);
  if (archived || branch === null || config === null) {
    return { refusal: archived ? "The repository is archived." : NO_CONFIGURATION };
  }
  const thread =
    thread_number === undefined ? null : { kind: "issue" as const, number: thread_number };
  const place = onDefaultBranch(scope, { thread, units: [], project_id, config, branch });
  const prepared = await prepareOperator(
    scope,
    place,
    { names: [op_id], inputs: [], lines: [] },
    asking,
  );
  if ("refusal" in prepared) {
    return prepared;
  }
  await inTransaction(scope.db, prepared.effect);
  const kept = await findOpRun(scope.db, scope.repository.id, { key: asking.key });
  return { op_run_id: kept?.run.op_run_id ?? prepared.op_run_id };
}

export function requestAt(place: Place, written: Written): OperatorRequest | Refusal {
  return decideRequest(written, { ...place, modes: place.units.map(({ mode }) => mode) });
}

/** Checks a request, and gives the writes that start it. A refusal is Markdown. */
export async function prepareOperator(
  scope: Scope,
  place: Place,
  written: Written,
  { requested_by, key }: Asking,
): Promise<{ op_run_id: string; effect(tx: Db): Promise<void> } | Refusal> {
  const { thread, units } = place;
  const request = requestAt(place, written);
  if ("refusal" in request) {
    return { refusal: inline(request.refusal) };
  }
  const project_id = request.project_id ?? place.project_id;
  const tried = await launchOf(scope, { ...place, project_id }, request);
  const launch =
    "refusal" in tried && requested_by === null ? failAtOnce(scope, request, tried) : tried;
  if ("refusal" in launch) {
    return { refusal: inline(launch.refusal) };
  }
  const { operator, mode, inputs } = request;
  const run: OpRun = {
    ...UNFINISHED,
    op_run_id: randomUUID(),
    op_id: operator.op_id,
    project_id: launch.project_id,
    mode,
    requested_by,
    thread,
    unit_number: units[0]?.number ?? null,
    context_type: units[0]?.type ?? "project",
    commit: launch.commit ?? place.commit,
    inputs,
    endpoint_id: launch.endpoint_id ?? request.endpoint_id,
    advice: [launch.advice, request.advice].filter(Boolean).join(" ") || null,
    started_at: scope.now(),
  };
  // On a pull request, the evidence comment is the answer to a smoke run.
  const reply_wanted = thread !== null && (thread.kind === "issue" || operator.op_id !== SMOKE);
  const filed = { repository_id: scope.repository.id, key, reply_wanted };
  return {
    op_run_id: run.op_run_id,
    async effect(tx) {
      if (await keepOpRun(tx, filed, { run, operator })) {
        await launch.begin?.(tx, run);
        await enqueue(tx, [subjectIn(scope.repository, "operator", run.op_run_id)]);
      }
    },
  };
}

async function launchOf(
  scope: Scope,
  place: Place,
  request: OperatorRequest,
): Promise<Launch | Refusal> {
  const { op_id, built_in, carried_out_by } = request.operator;
  if (!built_in) {
    return launchSteps(scope, place, request);
  }
  if (carried_out_by === "agent") {
    return { refusal: `Only a person can start \`${op_id}\`, with \`/run ${op_id}\` on a unit.` };
  }
  if (carried_out_by !== "action") {
    const named = place.endpoints.find((each) => each.endpoint.endpoint_id === request.endpoint_id);
    return { project_id: named?.project_id ?? projectOf(place) };
  }
  const filter = endpointFilter(op_id);
  return filter === null
    ? launchBisect(scope, place, request)
    : launchEndpoints(scope, place, request, filter);
}
