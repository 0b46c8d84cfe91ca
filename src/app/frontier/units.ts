import { digestOf } from "../../model/digest.js";
import type { FrontierUnit } from "../../model/frontier.js";
import { type Subject, subjectIn } from "../../model/subject.js";
import { deleteUnit, findUnit, keepUnit, unitsWithRoom } from "../../store/frontier/units.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { lockUntilCommit } from "../../store/locks.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { type Scope, threadIn } from "../scope.js";

/**
 * Puts a unit on the frontier, and tells whether it waits on the WIP cap. `unit` is as it would be
 * with no cap. One that is active keeps its place, whatever comes after it.
 */
export function admitUnit(scope: Scope, unit: FrontierUnit, cap: number | null): Promise<boolean> {
  const { id } = scope.repository;
  return inTransaction(scope.db, async (tx) => {
    await lockUntilCommit(tx, `wip:${id}`);
    const before = await findUnit(tx, threadIn(scope, unit.number));
    let kept = unit;
    if (cap !== null && unit.state === "active" && before?.state !== "active") {
      const inLine: FrontierUnit = { ...unit, state: "idea", waiting_on_wip_cap: true };
      await keepUnit(tx, id, inLine);
      kept = (await unitsWithRoom(tx, id, cap)).includes(unit.number) ? unit : inLine;
    }
    if (digestOf(kept) !== digestOf(before)) {
      await keepUnit(tx, id, kept);
      await enqueue(tx, await affected(scope, tx, cap));
    }
    return kept.waiting_on_wip_cap;
  });
}

/** For an issue that is gone, or is no longer a unit. */
export function dismissUnit(scope: Scope, number: number): Promise<void> {
  const { id } = scope.repository;
  return inTransaction(scope.db, async (tx) => {
    await lockUntilCommit(tx, `wip:${id}`);
    if (await deleteUnit(tx, threadIn(scope, number))) {
      const config = await lastValidConfig(tx, id);
      await enqueue(tx, await affected(scope, tx, config?.governance.wip_cap ?? null));
    }
  });
}

/** The frontier, and the waiting units whose turn has come. */
async function affected({ repository }: Scope, tx: Db, cap: number | null): Promise<Subject[]> {
  if (cap === null) {
    return [];
  }
  const next = await unitsWithRoom(tx, repository.id, cap);
  return [
    subjectIn(repository, "frontier", ""),
    ...next.map((number) => subjectIn(repository, "issue", number)),
  ];
}
