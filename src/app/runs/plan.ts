import { randomBytes } from "node:crypto";
import type { SecretsPolicy } from "../../model/config/gate.js";
import type { KeyedEndpoint } from "../../model/evidence.js";
import type { Mode } from "../../model/mode.js";
import { type Plan, splitEndpoints } from "../../model/plan.js";
import { freeGroup } from "../../rules/runs/groups.js";
import { expectEvidence } from "../../store/gate/evidence.js";
import { keepRun, type StoredRun, unfinishedRuns } from "../../store/gate/runs.js";
import type { Db } from "../../store/tables.js";
import { record } from "../ledger.js";
import type { Scope } from "../scope.js";

/** The subject whose evidence is about the default branch. */
export const DEFAULT_BRANCH = "repository";

/** On whose behalf a run is made. */
export interface Asker {
  operator: string;
  mode: Mode | null;
  requested_by: string | null;
  /** The operator's run that it carries out, where a person or a schedule asked for one. */
  op_run_id?: string;
}

export interface RunRequest extends Asker {
  /** The subject that will dispatch it and use its evidence. */
  subject: string;
  commit: string;
  pin_commit: string | null;
  /** The default branch, whose workflow runs it. */
  branch: string;
  secrets: SecretsPolicy;
  endpoints: readonly KeyedEndpoint[];
}

/** Freezes and stores the plans. Nothing is dispatched until the transaction is committed. */
export async function planRuns(scope: Scope, tx: Db, request: RunRequest): Promise<void> {
  const { subject, commit, op_run_id = null } = request;
  for (const plan of plansFor(request)) {
    const run = { repository_id: scope.repository.id, subject, run_id: plan.run_id, commit };
    const planned = request.endpoints.filter(({ target }) => plan.endpoints.includes(target));
    await keepPlan(scope, tx, plan, { ...request, op_run_id, retried_after: null });
    await expectEvidence(tx, run, planned);
  }
}

type Owner = Pick<StoredRun, "subject" | "branch" | "requested_by" | "op_run_id" | "retried_after">;

/** Stores one plan for its subject to dispatch. */
export async function keepPlan(scope: Scope, tx: Db, plan: Plan, owner: Owner): Promise<void> {
  const { subject, branch, requested_by, op_run_id, retried_after } = owner;
  await keepRun(tx, {
    repository_id: scope.repository.id,
    run_id: plan.run_id,
    commit: plan.commit,
    concurrency_group: await groupFor(scope, tx, plan, subject),
    created_at: scope.now(),
    plan,
    subject,
    branch,
    requested_by,
    op_run_id,
    retried_after,
  });
  await record(scope, tx, {
    kind: "dispatch",
    subject,
    input: plan,
    ...(requested_by !== null && { actor: requested_by }),
  });
}

async function groupFor(scope: Scope, tx: Db, plan: Plan, subject: string): Promise<string> {
  // Each commit of the default branch keeps its run, so that "which one broke it" has an answer.
  if (subject === DEFAULT_BRANCH || plan.procedure !== undefined) {
    return plan.run_id;
  }
  const underWay = await unfinishedRuns(tx, scope.repository.id, subject);
  const sameCommit = underWay.filter(({ commit }) => commit === plan.commit);
  return freeGroup(subject, new Set(sameCommit.map((run) => run.concurrency_group)));
}

/** Checks that need keys run in a job of their own, and a plan too large for one dispatch is split. */
function plansFor(request: RunRequest): Plan[] {
  const { operator, mode, commit, pin_commit, secrets } = request;
  return [false, true].flatMap((keyed) => {
    const endpoints = request.endpoints
      .map(({ target }) => target)
      .filter(({ endpoint }) => endpoint.needs_keys === keyed);
    const [projectId = null, ...otherProjects] = new Set(endpoints.map((each) => each.project_id));
    const whole: Plan = {
      version: 1,
      run_id: newRunId(),
      operator,
      project_id: otherProjects.length === 0 ? projectId : null,
      mode,
      commit,
      pin_commit,
      keyed,
      secrets,
      endpoints,
    };
    const parts = endpoints.length === 0 ? [] : splitEndpoints(whole);
    return parts.map((part) => ({ ...whole, run_id: newRunId(), endpoints: part }));
  });
}

export function newRunId(): string {
  return randomBytes(16).toString("hex");
}
