import { readStanding } from "../../github/read/standing.js";
import type { Findings } from "../../model/op-run.js";
import { bisectFindings, findingsOf, type Part } from "../../rules/operators/findings.js";
import { findManifest, runsOf, type StoredRun } from "../../store/gate/runs.js";
import { findOpRun, type StoredOpRun } from "../../store/operators/op-runs.js";
import { partOutcomes } from "../../store/operators/outcomes.js";
import { inTransaction } from "../../store/transaction.js";
import { showRunOfAttempt } from "../agent/wake.js";
import { configInForce } from "../policy/config.js";
import { dispatchRuns } from "../runs/dispatch.js";
import type { Scope } from "../scope.js";
import { tellPackets } from "./built-in/bisect.js";
import { carryOutByApp } from "./built-in/by-app.js";
import { finishOpRun } from "./finish.js";
import { ensureReply } from "./reply.js";

/** Takes one operator's run as far as it can go, and shows how it stands where it was asked for. */
export async function reconcileOpRun(scope: Scope, opRunId: string): Promise<void> {
  const read = (): Promise<StoredOpRun | null> =>
    findOpRun(scope.db, scope.repository.id, { op_run_id: opRunId });
  const stored = await read();
  if (stored === null) {
    return;
  }
  const found = await advance(scope, stored);
  if (found !== null) {
    await inTransaction(scope.db, (tx) => finishOpRun(scope, tx, stored, found));
  }
  await ensureReply(scope, (await read()) ?? stored);
}

/** Null while there is nothing new to conclude. */
async function advance(scope: Scope, stored: StoredOpRun): Promise<Findings | null> {
  const { run, operator } = stored;
  if (operator.carried_out_by === "action") {
    return followRuns(scope, stored);
  }
  if (operator.carried_out_by === "agent") {
    // An attempt ends when its run is collected.
    await sendUnsent(scope, await runsOf(scope.db, run.op_run_id));
    await showRunOfAttempt(scope, run.op_run_id);
    return null;
  }
  if (operator.carried_out_by === "person" || run.ended_at !== null) {
    return null;
  }
  const { default_branch: branch, url: repository_url } = await readStanding(scope.api);
  const { config } = await configInForce(scope, branch);
  return branch && carryOutByApp(scope, { run, operator, config, branch, repository_url });
}

/** A workflow that is run again, or reports late, concludes the run anew. */
async function followRuns(scope: Scope, { run, operator }: StoredOpRun): Promise<Findings | null> {
  const runs = await runsOf(scope.db, run.op_run_id);
  await sendUnsent(scope, runs);
  const [first] = runs;
  if (first === undefined || runs.some(({ state }) => state !== "finished")) {
    return null;
  }
  const parts: Part[] = [];
  for (const each of runs) {
    parts.push(...(await partsOf(scope, each)));
  }
  const [part] = parts;
  const isBisect = first.plan.procedure?.kind === "bisect" && part?.result;
  const bisection = isBisect && (await findManifest(scope.db, first))?.predicate.bisection;
  if (!bisection) {
    // A bisect's endpoint is its subject, and never its acceptance check.
    const unsearched = parts.map((each) => (isBisect ? { ...each, result: null } : each));
    return findingsOf(run, operator, unsearched);
  }
  const { url } = await readStanding(scope.api);
  const found = bisectFindings(run, operator, part, bisection, url);
  await tellPackets(scope, run, found);
  return found;
}

/** A pull request sends its own runs, so that its comment can link to them. */
async function sendUnsent(scope: Scope, runs: readonly StoredRun[]): Promise<void> {
  const unsent = runs.find(({ state }) => state === "planned" || state === "sending");
  if (unsent === undefined || unsent.subject.startsWith("pull:")) {
    return;
  }
  const { default_branch: branch } = await readStanding(scope.api);
  if (branch !== null) {
    await dispatchRuns(scope, unsent, branch);
  }
}

async function partsOf(scope: Scope, { run_id, plan, url }: StoredRun): Promise<Part[]> {
  const outcomes = await partOutcomes(scope.db, run_id);
  return plan.endpoints.flatMap(({ endpoint: { endpoint_id } }) => {
    const outcome = outcomes.get(endpoint_id);
    return outcome ? [{ ...outcome, endpoint_id, run_url: url }] : [];
  });
}
