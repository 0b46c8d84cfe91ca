import { randomBytes } from "node:crypto";
import type { SecretsPolicy } from "../../model/config/gate.js";
import type { KeyedEndpoint } from "../../model/evidence.js";
import type { Mode } from "../../model/mode.js";
import { type Plan, splitEndpoints } from "../../model/plan.js";
import { freeGroup } from "../../rules/runs/groups.js";
import { expectEvidence } from "../../store/gate/evidence.js";
import { keepRun, unfinishedRuns } from "../../store/gate/runs.js";
import type { Db } from "../../store/tables.js";
import { record } from "../ledger.js";
import type { Scope } from "../scope.js";

/** The subject whose evidence is about the default branch. */
export const DEFAULT_BRANCH = "repository";

export interface RunRequest {
  /** The subject that will dispatch it and use its evidence. */
  subject: string;
  commit: string;
  pin_commit: string | null;
  /** The default branch, whose workflow runs it. */
  branch: string;
  operator: string;
  mode: Mode | null;
  secrets: SecretsPolicy;
  endpoints: readonly KeyedEndpoint[];
  requested_by: string | null;
}

/** Freezes and stores the plans. Nothing is dispatched until the transaction is committed. */
export async function planRuns(scope: Scope, tx: Db, request: RunRequest): Promise<void> {
  const { subject, commit, branch, requested_by } = request;
  const underWay = await unfinishedRuns(tx, scope.repository.id, subject);
  const groups = new Set(
    underWay.filter((run) => run.commit === commit).map((run) => run.concurrency_group),
  );

  for (const plan of plansFor(request)) {
    // Each commit of the default branch keeps its run, so that "which one broke it" has an answer.
    const concurrency_group = subject === DEFAULT_BRANCH ? plan.run_id : freeGroup(subject, groups);
    groups.add(concurrency_group);
    const run = { repository_id: scope.repository.id, subject, run_id: plan.run_id, commit };
    const planned = request.endpoints.filter(({ target }) => plan.endpoints.includes(target));
    await keepRun(tx, {
      ...run,
      branch,
      concurrency_group,
      plan,
      requested_by,
      created_at: scope.now(),
    });
    await expectEvidence(tx, run, planned);
    await record(scope, tx, {
      kind: "dispatch",
      subject,
      input: plan,
      ...(requested_by !== null && { actor: requested_by }),
    });
  }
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

function newRunId(): string {
  return randomBytes(16).toString("hex");
}
