import type { Attempt } from "../../model/agent/attempt.js";
import type { RunFault, WorkflowRun } from "../../model/run.js";
import { endingOfFault, endingWithoutAgent, STOPPED } from "../../rules/agent/endings.js";
import type { StoredRun } from "../../store/gate/runs.js";
import type { Db } from "../../store/tables.js";
import { wasStopped } from "../brakes/settle.js";
import type { Collected } from "../runs/collect.js";
import type { Scope } from "../scope.js";
import { attemptBehind, endAttempt } from "./end.js";
import type { Taken } from "./operator.js";
import { workOf } from "./operators.js";
import { readSituation } from "./situation.js";

type Fault = Pick<RunFault, "cause">;

const NO_HANDBACK = { cause: "The manifest holds nothing from an agent." };
const NO_UNIT: Taken = { outcome: "cancelled", detail: "The issue is no longer a unit." };

/**
 * Takes what an agent's run left, and gives the writes that end its attempt. Null for any other
 * run, and for an attempt that has ended: a late or repeated workflow run changes nothing.
 */
export async function takeAttempt(
  scope: Scope,
  run: StoredRun,
  found: WorkflowRun,
  result: Collected | Fault,
): Promise<((tx: Db) => Promise<void>) | null> {
  const running = await attemptBehind(scope, scope.db, run);
  if (running === null) {
    return null;
  }
  const handback = "cause" in result ? undefined : result.manifest.predicate.handback;
  const attempt: Attempt = {
    ...running,
    run_url: found.url,
    reported_at: found.updated_at,
    agent: running.chain.find((name) => name === handback?.agent) ?? null,
    skipped: (handback?.skipped ?? []).filter(({ agent }) => running.chain.includes(agent)),
    cost_usd: handback?.cost_usd ?? null,
    turns: handback?.turns ?? null,
    guard_denials: handback?.guard.denied ?? null,
  };
  const { effect, ...ending } = await endingOf(scope, { run, found, attempt }, result);
  return async (tx) => {
    await endAttempt(scope, tx, attempt, ending);
    await effect?.(tx);
  };
}

async function endingOf(
  scope: Scope,
  { run, found, attempt }: { run: StoredRun; found: WorkflowRun; attempt: Attempt },
  result: Collected | Fault,
): Promise<Taken> {
  // A commit that was begun before a crash may have landed, which only its operator can tell.
  if (attempt.commit === null && (await wasStopped(scope.db, run.run_id))) {
    return STOPPED;
  }
  if ("cause" in result) {
    return endingOfFault(attempt, result, found.conclusion);
  }
  const { handback } = result.manifest.predicate;
  if (handback === undefined) {
    return endingOfFault(attempt, NO_HANDBACK, null);
  }
  const unrun = endingWithoutAgent(attempt, handback);
  if (unrun !== null) {
    return unrun;
  }
  const situation = await readSituation(scope, attempt.unit_number);
  const returned = { attempt, plan: run.plan, handback, change: result.change };
  return situation === null
    ? NO_UNIT
    : workOf(attempt.operator).take(scope, { ...returned, situation });
}
