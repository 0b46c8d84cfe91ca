import type { Charge, Limits } from "../../model/brakes/admission.js";
import { CLOSED_BREAKER } from "../../model/brakes/breaker.js";
import { DAY_MS } from "../../model/config/duration.js";
import { type Owner, type Subject, subjectIn } from "../../model/subject.js";
import { timeBefore } from "../../model/time.js";
import type { BrakeState } from "../../rules/brakes/facts.js";
import { findBreaker } from "../../store/brakes/breakers.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import { reservationsOf, type StoredReservation } from "../../store/brakes/reservations.js";
import type { Db } from "../../store/tables.js";

/** The job that cancels a repository's stopped runs, and calls those whose turn has come. */
export function brakeSubject(repository: Owner): Subject {
  return subjectIn(repository, "brake", "");
}

/** The charges of `units` are read however old they are. */
export async function readBrakes(
  db: Db,
  repositoryId: number,
  { limits, units, now }: { limits: Limits; units: readonly number[]; now: string },
): Promise<BrakeState> {
  const since = timeBefore(now, DAY_MS);
  return {
    limits,
    pauses: await pausesOf(db, repositoryId),
    breaker: (await findBreaker(db, repositoryId)) ?? CLOSED_BREAKER,
    charges: (await reservationsOf(db, repositoryId, { since, units })).map(chargeOf),
    now,
  };
}

export function chargeOf(run: StoredReservation): Charge {
  const running = run.ended_at === null;
  return {
    unit: run.unit_number,
    started_at: run.started_at,
    running,
    globs: running ? run.globs : [],
    usd: running ? run.reserved_usd : (run.cost_usd ?? run.assumed_usd),
  };
}
