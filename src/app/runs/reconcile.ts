import { readWorkflowRun } from "../../github/read/runs.js";
import { cancelWorkflowRun } from "../../github/write/runs.js";
import type { WorkflowRun } from "../../model/run.js";
import { isOverdue, patienceMinutes } from "../../rules/runs/deadline.js";
import { missing } from "../../rules/runs/verify.js";
import { expectAttempt } from "../../store/gate/evidence.js";
import { keepManifest, type StoredRun, updateRun, wasDisplaced } from "../../store/gate/runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import { takeAttempt } from "../agent/collect.js";
import { record } from "../ledger.js";
import type { Scope } from "../scope.js";
import { collect } from "./collect.js";
import { adoptByName, giveUp, withRun } from "./dispatch.js";
import { classifyAndRetry } from "./retry.js";
import { settle, settleAsFault, subjectsAwaiting } from "./settle.js";

const SUPERSEDED = {
  state: "superseded",
  cause: "A newer commit's run took its place.",
  fix: null,
} as const;

export function reconcileRun(scope: Scope, runId: string): Promise<void> {
  return withRun(scope, runId, async (stored) => {
    const found = await findOnGitHub(scope, stored);
    if (found === null) {
      await awaitOrGiveUp(scope, stored, stored.workflow_run_id === null ? "unseen" : "deleted");
      return;
    }
    let run: StoredRun = { ...stored, workflow_run_id: stored.workflow_run_id ?? found.id };
    if (found.attempt > run.attempt) {
      run = await beginAttempt(scope, run, found.attempt);
    }
    if (found.conclusion === null) {
      await awaitOrGiveUp(scope, run, "running");
    } else if (found.attempt === run.attempt && run.attempt > run.collected_attempt) {
      await takeResult(scope, run, found);
    }
  });
}

async function findOnGitHub(scope: Scope, run: StoredRun): Promise<WorkflowRun | null> {
  if (run.workflow_run_id !== null) {
    return readWorkflowRun(scope.api, run.workflow_run_id);
  }
  return run.sent_at === null ? null : adoptByName(scope, run);
}

/** No check waits for ever. */
async function awaitOrGiveUp(
  scope: Scope,
  run: StoredRun,
  seen: "unseen" | "deleted" | "running",
): Promise<void> {
  if (run.state === "finished") {
    return;
  }
  if (seen === "deleted") {
    await giveUp(scope, run, missing("The workflow run was deleted before it reported."));
  } else if (isOverdue(run.plan, run.sent_at ?? run.created_at, scope.now())) {
    if (run.plan.procedure?.kind === "agent" && run.workflow_run_id !== null) {
      // Its slot, scope and budget are freed now, and nothing that it hands back will be used.
      await cancelWorkflowRun(scope.api, run.workflow_run_id, "forced");
    }
    const minutes = patienceMinutes(run.plan);
    await giveUp(scope, run, missing(`The run did not report within ${minutes} minutes.`));
  }
}

/** Someone ran the workflow again, and the newest attempt decides. */
async function beginAttempt(scope: Scope, run: StoredRun, attempt: number): Promise<StoredRun> {
  const changes = { attempt, state: "sent", sent_at: scope.now() } as const;
  await inTransaction(scope.db, async (tx) => {
    await updateRun(tx, run.run_id, changes);
    await expectAttempt(tx, { run_id: run.run_id, attempt });
    await enqueue(tx, await subjectsAwaiting(scope, tx, run));
  });
  return { ...run, ...changes };
}

async function takeResult(scope: Scope, run: StoredRun, found: WorkflowRun): Promise<void> {
  const displaced = found.conclusion === "cancelled" && (await wasDisplaced(scope.db, run));
  const result = displaced ? SUPERSEDED : await collect(scope.api, found, run);
  const about = { run_id: run.run_id, attempt: run.attempt, workflow_run: found };

  const endAttempt = await takeAttempt(scope, run, found, result);

  await inTransaction(scope.db, async (tx) => {
    await endAttempt?.(tx);
    if ("cause" in result) {
      await settleAsFault(tx, run, result);
    } else {
      await keepManifest(tx, result.manifest);
      for (const settlement of await classifyAndRetry(scope, tx, run, result)) {
        await settle(tx, run, settlement);
      }
      const input = { ...about, manifest: result.manifest };
      await record(scope, tx, { kind: "manifest", subject: run.subject, input });
    }
    await updateRun(tx, run.run_id, { state: "finished", collected_attempt: run.attempt });
    await enqueue(tx, await subjectsAwaiting(scope, tx, run));
  });
}
