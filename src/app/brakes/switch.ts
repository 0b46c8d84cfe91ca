import { CLOSED_BREAKER } from "../../model/brakes/breaker.js";
import { MAX_PAUSE_REASON, type Switched } from "../../model/brakes/pause.js";
import { secretsSchema } from "../../model/config/gate.js";
import { redact } from "../../model/secrets.js";
import type { Owner } from "../../model/subject.js";
import { prose } from "../../rules/gate/words.js";
import { findBreaker, keepBreaker, repositoriesWithAgents } from "../../store/brakes/breakers.js";
import { keepPause, pausesOf, removePause } from "../../store/brakes/pauses.js";
import { stopReservations } from "../../store/brakes/reservations.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { record } from "../ledger.js";
import { brakeSubject } from "./state.js";

/** With no unit, the whole repository. With no repository, the whole server. */
export type Target = { repository: Owner; unit: number | null } | { repository: null; unit: null };

export interface Order {
  kind: "pause" | "resume";
  by: string;
  reason: string | null;
  now: string;
}

/** The kill switch. Resuming a repository also closes its breaker: a person has looked. */
export function throwSwitch(db: Db, target: Target, order: Order): Promise<Switched> {
  const { repository, unit } = target;
  const { kind, by, now } = order;
  // It goes on cards and into the ledger, and a leaked key is a likely reason.
  const words = redact(order.reason?.trim() ?? "", secretsSchema.parse({}));
  const reason = prose(words, MAX_PAUSE_REASON) || null;
  const key = { repository_id: repository?.id ?? null, unit };

  return inTransaction(db, async (tx) => {
    const reached = repository === null ? await repositoriesWithAgents(tx) : [repository];
    for (const { id } of reached) {
      await lockChain(tx, id);
    }
    const changed =
      kind === "pause"
        ? await keepPause(tx, key, { by, reason, since: now })
        : await release(tx, target);

    const cancelled_runs: string[] = [];
    for (const each of changed ? reached : []) {
      const runs = kind === "pause" ? await stopReservations(tx, each.id, unit, now) : [];
      cancelled_runs.push(...runs);
      const input = { everything: repository === null, unit, reason, cancelled_runs: runs };
      const subject = unit === null ? "repository" : `issue:${unit}`;
      const recorder = { db: tx, repository: each, now: (): string => now };
      await record(recorder, tx, { kind, actor: by, subject, input });
    }
    await enqueue(tx, reached.map(brakeSubject));
    const pauses = await pausesOf(tx, key.repository_id);
    return {
      changed,
      cancelled_runs,
      pauses: pauses.filter((pause) => pause.unit === null || pause.unit === unit),
    };
  });
}

async function release(tx: Db, { repository, unit }: Target): Promise<boolean> {
  const wasPaused = await removePause(tx, { repository_id: repository?.id ?? null, unit });
  if (repository === null || unit !== null || !(await findBreaker(tx, repository.id))?.open) {
    return wasPaused;
  }
  await keepBreaker(tx, repository.id, CLOSED_BREAKER);
  return true;
}
