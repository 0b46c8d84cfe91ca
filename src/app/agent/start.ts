import { randomUUID } from "node:crypto";
import { completeReferences, isOpen } from "../../github/read/linked-issues.js";
import { type Attempt, NOT_ENDED } from "../../model/agent/attempt.js";
import type { WaitReason } from "../../model/brakes/admission.js";
import { commandOf } from "../../model/config/agents.js";
import { hasLabel } from "../../model/issue.js";
import type { OpRun } from "../../model/op-run.js";
import { fitsOneDispatch, type Plan } from "../../model/plan.js";
import { subjectIn } from "../../model/subject.js";
import { unitPlanDigest } from "../../model/unit.js";
import { agentOperator } from "../../rules/operators/catalog.js";
import { UNFINISHED } from "../../rules/operators/conclude.js";
import { keepAttempt } from "../../store/agent/attempts.js";
import { keepOpRun } from "../../store/operators/op-runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { type Application, admitAttempt, leaveLine } from "../brakes/admit.js";
import { endpointsFor } from "../issue/context.js";
import { keepPlan, newRunId } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import type { Assignment, Commission, Workplace } from "./operator.js";
import { workOf } from "./operators.js";

export type Start = { attempt: Attempt } | { waits: WaitReason[] };

const TOO_LARGE: WaitReason = {
  code: "blocked",
  message: "The scope and the guard's rules are too large for GitHub to dispatch.",
  next_step: "Give the unit fewer globs.",
};

/** Starts an attempt if the brakes admit it. If they don't, they wake the unit when it may ask again. */
export async function startAttempt(
  scope: Scope,
  place: Workplace,
  commission: Commission,
): Promise<Start> {
  const assignment = await workOf(commission.operator).assign(scope, place, commission);
  const { start_commit, continues, pull_number, globs } = assignment;
  const attempt: Attempt = {
    ...NOT_ENDED,
    ...commission,
    attempt_id: randomUUID(),
    unit_number: place.unit.number,
    number: (place.attempts.at(-1)?.number ?? 0) + 1,
    plan_digest: unitPlanDigest(place.unit),
    start_commit,
    continues,
    pull_number,
    run_id: newRunId(),
    run_url: null,
    started_at: scope.now(),
  };
  const application = await applicationFor(scope, place, attempt, globs);
  if (!fitsOneDispatch(planFor(place, attempt, assignment, Number.MAX_VALUE))) {
    await leaveLine(scope, scope.db, application);
    return { waits: [TOO_LARGE] };
  }
  return inTransaction(scope.db, async (tx) => {
    const admission = await admitAttempt(scope, tx, application);
    if (!admission.admitted) {
      return { waits: admission.reasons };
    }
    await begin(scope, tx, place, attempt, planFor(place, attempt, assignment, admission.max_usd));
    return { attempt };
  });
}

async function applicationFor(
  scope: Scope,
  { unit, issue, references, config }: Workplace,
  { run_id, operator }: Attempt,
  globs: string[],
): Promise<Application> {
  await completeReferences(scope.api, references, unit.depends_on);
  return {
    run_id,
    subject: subjectIn(scope.repository, "issue", unit.number),
    config,
    unit: unit.number,
    operator,
    globs,
    open_dependencies: unit.depends_on.filter((number) => isOpen(references, number)),
    blocked: hasLabel(issue.labels, "blocked"),
  };
}

function planFor(
  place: Workplace,
  attempt: Attempt,
  { brief, diff }: Assignment,
  max_usd: number,
): Plan {
  const { unit, config } = place;
  const { agents } = config;
  return {
    version: 1,
    run_id: attempt.run_id,
    operator: attempt.operator,
    project_id: unit.project_id,
    mode: unit.mode.name,
    commit: attempt.start_commit,
    pin_commit: null,
    keyed: false,
    secrets: config.secrets,
    endpoints: [],
    procedure: {
      kind: "agent",
      operator: attempt.operator,
      unit: unit.number,
      chain: attempt.chain.map((name) => ({ name, command: commandOf(agents, name) })),
      brief,
      diff,
      setup: [...new Set(endpointsFor(place, unit).flatMap(({ setup }) => setup ?? []))],
      scope: { ...unit.scope, forbidden: [...unit.scope.forbidden, ...config.gate.forbidden] },
      guard: config.guard,
      max_turns: agents.max_turns,
      timebox_minutes: agents.timebox_minutes,
      max_usd,
    },
  };
}

/** The attempt is an OpRun, whose own job dispatches it. The unit's card stands in for a reply. */
async function begin(
  scope: Scope,
  tx: Db,
  place: Workplace,
  attempt: Attempt,
  plan: Plan,
): Promise<void> {
  const { repository } = scope;
  const { unit } = place;
  const { attempt_id: op_run_id, requested_by } = attempt;
  const run: OpRun = {
    ...UNFINISHED,
    op_run_id,
    op_id: attempt.operator,
    project_id: unit.project_id,
    mode: unit.mode.name,
    requested_by,
    thread: { kind: "issue", number: unit.number },
    unit_number: unit.number,
    context_type: unit.type,
    commit: plan.commit,
    inputs: {},
    endpoint_id: null,
    advice: null,
    started_at: attempt.started_at,
  };
  const filed = { repository_id: repository.id, key: `attempt:${op_run_id}`, reply_wanted: false };
  await keepOpRun(tx, filed, { run, operator: agentOperator(attempt.operator) });
  await keepAttempt(tx, repository.id, attempt);
  await keepPlan(scope, tx, plan, {
    subject: `operator:${op_run_id}`,
    branch: place.default_branch.name,
    op_run_id,
    requested_by,
    retried_after: null,
  });
  await enqueue(tx, [subjectIn(repository, "operator", op_run_id)]);
}
