import type { Attestation } from "../../model/attestation.js";
import { subjectIn } from "../../model/subject.js";
import { NO_FINDINGS, soleAcceptance } from "../../rules/operators/conclude.js";
import { openOpRuns, type StoredOpRun } from "../../store/operators/op-runs.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import type { Scope } from "../scope.js";
import { finishOpRun } from "./finish.js";

/** `/evidence` ends the runs on its thread that wait for a person, and never one that a machine does. */
export async function closeChecklists(
  scope: Scope,
  tx: Db,
  threadNumber: number,
  { login, link }: Attestation,
): Promise<void> {
  const { decision = "", next_pointer = null } = link.structured_fields;
  for (const stored of await openChecklists(scope, tx, threadNumber)) {
    await finishOpRun(scope, tx, stored, {
      ...NO_FINDINGS,
      acceptance_results: soleAcceptance(stored.operator, "PASS", `${login} attested: ${decision}`),
      outputs: [{ name: "Evidence", value: "the attestation", url: link.source_ref, sha256: null }],
      evidence_links: [link],
      next_pointer,
    });
    await enqueue(tx, [subjectIn(scope.repository, "operator", stored.run.op_run_id)]);
  }
}

async function openChecklists(scope: Scope, db: Db, threadNumber: number): Promise<StoredOpRun[]> {
  const open = await openOpRuns(db, scope.repository.id, threadNumber);
  return open.filter(({ operator }) => operator.carried_out_by === "person");
}
