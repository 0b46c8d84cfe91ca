import type { Outcome } from "../../model/evidence.js";
import type { FailureClass } from "../../model/failure.js";
import type { Observation } from "../../model/observation.js";
import { classifyFailure, isWorthRetrying } from "../../rules/operators/failure-class.js";
import { failsOften } from "../../rules/operators/flaky.js";
import { expectEvidence, type Settlement, standingKeys } from "../../store/gate/evidence.js";
import type { StoredRun } from "../../store/gate/runs.js";
import { hasPassed, recentTrials } from "../../store/operators/trials.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";
import type { Collected } from "./collect.js";
import { keepPlan, newRunId } from "./plan.js";
import { isAwaited } from "./settle.js";

/**
 * Gives each failure its class, and plans one more try of those that may pass by themselves. A first
 * try comes back superseded, so that no verdict, notice or revert rests on it.
 */
export async function classifyAndRetry(
  scope: Scope,
  tx: Db,
  run: StoredRun,
  { manifest, settlements }: Collected,
): Promise<Settlement[]> {
  const keys = await standingKeys(tx, run);
  const classified: Settlement[] = [];
  for (const settlement of settlements) {
    const seen = manifest.predicate.observations.find(
      ({ endpoint_id }) => endpoint_id === settlement.endpoint_id,
    );
    const key = keys.get(seen?.endpoint_id ?? "")?.key;
    const outcome = seen && (await withClass(tx, run, settlement.outcome, seen, key));
    classified.push({ ...settlement, outcome: outcome ?? settlement.outcome });
  }

  const causes: Record<string, FailureClass> = {};
  for (const { result } of classified.map(({ outcome }) => outcome)) {
    // A retry's evidence is the newest, so it must not hide that of a later commit.
    const isLatest = keys.get(result?.endpoint_id ?? "")?.is_latest ?? true;
    if (result && isLatest && isWorthRetrying(result.failure_class)) {
      causes[result.endpoint_id] = result.failure_class;
    }
  }
  if (Object.keys(causes).length === 0 || !(await mayRetry(scope, tx, run))) {
    return classified;
  }

  const isRetried = (id: string | null): boolean =>
    run.plan.procedure !== undefined || Object.hasOwn(causes, id ?? "");
  const endpoints = run.plan.endpoints.filter(({ endpoint }) => isRetried(endpoint.endpoint_id));
  const plan = { ...run.plan, run_id: newRunId(), endpoints };
  await keepPlan(scope, tx, plan, { ...run, retried_after: causes });
  const keyed = endpoints.flatMap((target) => {
    const key = keys.get(target.endpoint.endpoint_id)?.key;
    return key === undefined ? [] : [{ target, key }];
  });
  const { repository_id, subject, commit } = run;
  await expectEvidence(tx, { repository_id, subject, commit, run_id: plan.run_id }, keyed);
  return classified.map((each) =>
    isRetried(each.endpoint_id) ? { ...each, state: "superseded" } : each,
  );
}

/** Not a second try, a person's own re-run, a bisect, or a commit that nothing waits for any more. */
async function mayRetry(scope: Scope, tx: Db, run: StoredRun): Promise<boolean> {
  const isFirstTry = run.retried_after === null && run.attempt === 1;
  return isFirstTry && run.plan.procedure?.kind !== "bisect" && (await isAwaited(scope, tx, run));
}

async function withClass(
  tx: Db,
  run: StoredRun,
  outcome: Outcome,
  observation: Observation,
  key: string | undefined,
): Promise<Outcome> {
  if (outcome.result === null) {
    return outcome;
  }
  const result = { ...outcome.result };
  const { endpoint_id, reasons } = result;
  const earlier = new Map(Object.entries(run.retried_after ?? {})).get(endpoint_id);
  if (earlier !== undefined) {
    result.retried_after = earlier;
  }
  if (result.status === "FAIL") {
    const flaky = key !== undefined && (await isFlaky(tx, run, endpoint_id, key));
    const log = outcome.log_excerpt ?? "";
    result.failure_class = classifyFailure({ ...observation, reasons, log, flaky });
  }
  return { ...outcome, result };
}

/** The failure at hand is one of the last ten runs, though it is not stored yet. */
async function isFlaky(
  tx: Db,
  { repository_id }: StoredRun,
  endpoint_id: string,
  key: string,
): Promise<boolean> {
  const earlier = await recentTrials(tx, repository_id, [endpoint_id]);
  const often = failsOften([{ endpoint_id, key, status: "FAIL" }, ...earlier]);
  return often && (await hasPassed(tx, repository_id, key));
}
