import { setTimeout as sleep } from "node:timers/promises";
import { safelyBefore } from "../../github/clock.js";
import { isRefusal, RateLimited } from "../../github/errors.js";
import { listDispatchedRuns } from "../../github/read/runs.js";
import { dispatchWorkflow } from "../../github/write/dispatch.js";
import { WORKFLOW_PATH } from "../../model/config/paths.js";
import { planInputs, workflowPathOf } from "../../model/plan.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { RunFault, WorkflowRun } from "../../model/run.js";
import { messageOf } from "../../model/user-error.js";
import { findByName, missing } from "../../rules/runs/verify.js";
import { findRun, type StoredRun, unfinishedRuns, updateRun } from "../../store/gate/runs.js";
import { withLock } from "../../store/locks.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import { abandonAttempt } from "../agent/end.js";
import { wasStopped } from "../brakes/settle.js";
import type { Scope } from "../scope.js";
import { settleAsFault, subjectsAwaiting } from "./settle.js";

/** GitHub can take a moment to list a run that it has accepted. */
const LISTING_DELAY_MS = 3_000;

const NO_WORKFLOW = missing(
  `The default branch has no \`${WORKFLOW_PATH}\`, so nothing can run the checks.`,
  "Run `proofgate init` and merge the workflow that it writes (an admin can `/override` that one pull request).",
);

/** Sends a subject's planned runs. With `commit`, those for a head that has moved on are left. */
export async function dispatchRuns(
  scope: Scope,
  { subject, commit }: { subject: string; commit: string | null },
  defaultBranch: DefaultBranch,
): Promise<boolean> {
  const runs = await unfinishedRuns(scope.db, scope.repository.id, subject);
  const unsent = runs.filter(
    (run) => run.state !== "sent" && run.commit === (commit ?? run.commit),
  );
  for (const { run_id } of unsent) {
    await withRun(scope, run_id, (run) => send(scope, run, defaultBranch));
  }
  return unsent.length > 0;
}

/** Keeps a run's dispatch and its collection apart, since its webhook can beat the reply. */
export function withRun(
  scope: Scope,
  runId: string,
  work: (run: StoredRun) => Promise<void>,
): Promise<void> {
  return withLock(scope.db, `run:${runId}`, async () => {
    const run = await findRun(scope.db, scope.repository.id, runId);
    if (run !== null) {
      await work(run);
    }
  });
}

async function send(scope: Scope, run: StoredRun, defaultBranch: DefaultBranch): Promise<void> {
  const { db, api } = scope;
  const isUnsent =
    run.state === "planned" || (run.state === "sending" && !(await arrived(scope, run)));
  if (!isUnsent) {
    return;
  }
  const path = workflowPathOf(run.plan);
  if (path === WORKFLOW_PATH && defaultBranch.workflow_blob === null) {
    await giveUp(scope, run, NO_WORKFLOW);
    return;
  }
  if (run.plan.procedure?.kind === "agent" && (await wasStopped(db, run.run_id))) {
    await giveUp(scope, run, missing("It was stopped before it began."));
    return;
  }
  await updateRun(db, run.run_id, { state: "sending", sent_at: scope.now() });
  try {
    const inputs = planInputs(run.plan, run.concurrency_group);
    const started = await dispatchWorkflow(api, { path, branch: run.branch }, inputs);
    await updateRun(db, run.run_id, {
      state: "sent",
      workflow_run_id: started?.id ?? null,
      url: started?.url ?? null,
    });
  } catch (error) {
    if (isRefusal(error)) {
      await giveUp(scope, run, refusal(error));
      return;
    }
    if (error instanceof RateLimited) {
      await updateRun(db, run.run_id, { state: "planned" });
    }
    throw error;
  }
}

/** A dispatch has no idempotency key, so after a lost reply the run is looked for first. */
async function arrived(scope: Scope, run: StoredRun): Promise<boolean> {
  if (await adoptByName(scope, run)) {
    return true;
  }
  const waitedMs = Date.parse(scope.now()) - Date.parse(run.sent_at ?? run.created_at);
  if (waitedMs >= LISTING_DELAY_MS) {
    return false;
  }
  await sleep(Math.min(LISTING_DELAY_MS - waitedMs, LISTING_DELAY_MS));
  return (await adoptByName(scope, run)) !== null;
}

export async function adoptByName(scope: Scope, run: StoredRun): Promise<WorkflowRun | null> {
  const since = safelyBefore(run.created_at);
  const listed = await listDispatchedRuns(scope.api, since);
  const found = findByName(listed, run.run_id, await scope.botLogin());
  if (found !== null) {
    const state = run.state === "finished" ? "finished" : "sent";
    await updateRun(scope.db, run.run_id, { state, workflow_run_id: found.id, url: found.url });
  }
  return found;
}

function refusal(error: unknown): RunFault {
  return missing(
    `GitHub refused to start the workflow: ${messageOf(error)}`,
    `Check that Actions are on, and that \`${WORKFLOW_PATH}\` is enabled and as \`proofgate init\` writes it. Then comment \`/run\`.`,
  );
}

export function giveUp(scope: Scope, run: StoredRun, fault: RunFault): Promise<void> {
  return inTransaction(scope.db, async (tx) => {
    await abandonAttempt(scope, tx, run, fault);
    await settleAsFault(tx, run, fault);
    await enqueue(tx, await subjectsAwaiting(scope, tx, run));
  });
}
