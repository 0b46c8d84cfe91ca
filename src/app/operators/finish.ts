import type { Findings } from "../../model/op-run.js";
import { subjectIn } from "../../model/subject.js";
import { concludeOpRun } from "../../rules/operators/conclude.js";
import { recordCheckIn } from "../../store/frontier/check-ins.js";
import { type StoredOpRun, updateOpRun } from "../../store/operators/op-runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";

/** Ends a run. One that counts, and that a person asked for, is a check-in for its project. */
export async function finishOpRun(
  scope: Scope,
  tx: Db,
  { run, operator }: Pick<StoredOpRun, "run" | "operator">,
  found: Findings,
): Promise<void> {
  const { repository } = scope;
  const at = scope.now();
  const ended = concludeOpRun(run, operator, found, at);
  await updateOpRun(tx, ended);
  if (operator.schedule !== null) {
    await enqueue(tx, [subjectIn(repository, "frontier", "")]);
  }
  const { op_run_id, project_id } = ended;
  if (ended.counts && ended.requested_by !== null && project_id !== null) {
    const source = `operator ${ended.op_id}`;
    const key = `operator:${op_run_id}`;
    await recordCheckIn(tx, { repository_id: repository.id, project_id, at, source, key });
  }
}
