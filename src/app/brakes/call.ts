import { MINUTE_MS } from "../../model/config/duration.js";
import { digestOf } from "../../model/digest.js";
import type { Subject } from "../../model/subject.js";
import { timeAfter } from "../../model/time.js";
import { decideAdmission } from "../../rules/brakes/admit.js";
import { admissionFacts, type BrakeState, limitsOf } from "../../rules/brakes/facts.js";
import { keepWait, removeWait, type StoredWait, waitsOf } from "../../store/brakes/waits.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";
import { readBrakes } from "./state.js";

/** A unit that is called and does not ask again, as when its job is parked, then loses its place. */
const ANSWER_WITHIN_MS = 10 * MINUTE_MS;

/**
 * Decides again for each unit that waits, from the store alone, and wakes only those that may start
 * or whose reasons differ. Gives the times at which to look again.
 */
export function callWaiters({ db, repository, now }: Scope): Promise<string[]> {
  return inTransaction(db, async (tx) => {
    await lockChain(tx, repository.id);
    const waits = await waitsOf(tx, repository.id);
    const limits = waits.length === 0 ? null : limitsOf(await lastValidConfig(tx, repository.id));
    if (limits === null) {
      await dismiss(tx, waits);
      return [];
    }
    const units = waits.map(({ unit_number }) => unit_number);
    return review(tx, await readBrakes(tx, repository.id, { limits, units, now: now() }), waits);
  });
}

async function review(tx: Db, state: BrakeState, waits: readonly StoredWait[]): Promise<string[]> {
  const earlier: StoredWait[] = [];
  const called: Subject[] = [];
  const times: string[] = [];
  for (const wait of waits) {
    if (wait.called_at !== null && deadlineOf(wait.called_at) <= state.now) {
      await removeWait(tx, wait);
      continue;
    }
    const decision = decideAdmission(admissionFacts(state, wait.candidate, earlier));
    const { reasons, in_line, needs_usd, wake_at } = decision;
    const isDue = wait.called_at === null && digestOf(reasons) !== digestOf(wait.reasons);
    const present = { ...wait, in_line, needs_usd, called_at: isDue ? state.now : wait.called_at };
    if (digestOf(present) !== digestOf(wait)) {
      await keepWait(tx, present);
    }
    earlier.push(present);
    called.push(...(isDue ? [wait.subject] : []));
    times.push(...(wake_at ? [wake_at] : []));
    times.push(...(present.called_at ? [deadlineOf(present.called_at)] : []));
  }
  await enqueue(tx, called);
  return times;
}

/** The `agents:` section is gone. */
async function dismiss(tx: Db, waits: readonly StoredWait[]): Promise<void> {
  for (const wait of waits) {
    await removeWait(tx, wait);
  }
  await enqueue(
    tx,
    waits.map(({ subject }) => subject),
  );
}

function deadlineOf(calledAt: string): string {
  return timeAfter(calledAt, ANSWER_WITHIN_MS);
}
