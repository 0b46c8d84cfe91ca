import type {
  AdmissionDecision,
  AdmissionFacts,
  Candidate,
  WaitReason,
} from "../../model/brakes/admission.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import type { Subject } from "../../model/subject.js";
import { budgetAlerts } from "../../rules/alerts/brakes.js";
import { decideAdmission } from "../../rules/brakes/admit.js";
import { admissionFacts, limitsOf } from "../../rules/brakes/facts.js";
import { findBreaker, keepBreaker } from "../../store/brakes/breakers.js";
import { keepReservation } from "../../store/brakes/reservations.js";
import { isWaiting, keepWait, removeWait, waitsOf } from "../../store/brakes/waits.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { dashboardUrl, raiseAlert } from "../alerts/raise.js";
import { record } from "../ledger.js";
import type { Scope } from "../scope.js";
import { brakeSubject, readBrakes } from "./state.js";

export interface Application extends Candidate {
  /** The run that it would be. A reservation goes by it. */
  run_id: string;
  /** Enqueued when its turn comes or its reasons change, to ask again. */
  subject: Subject;
  /** The configuration in force, which must have `agents:`. */
  config: Config;
}

export type Admission =
  { admitted: true; max_usd: number } | { admitted: false; reasons: WaitReason[] };

/** Reserves a slot, a scope and a budget until `settleAttempt`, or puts the unit in line. */
export function admitAttempt(scope: Scope, db: Db, application: Application): Promise<Admission> {
  const { run_id, subject, config, ...candidate } = application;
  const { repository } = scope;
  const { unit, operator, globs } = candidate;
  const key = { repository_id: repository.id, unit_number: unit, operator };
  const limits = limitsOf(config);
  if (limits === null) {
    throw new Error("No agent can be admitted without an `agents:` section.");
  }

  return inTransaction(db, async (tx): Promise<Admission> => {
    await lockChain(tx, repository.id);
    const now = scope.now();
    const state = await readBrakes(tx, repository.id, { limits, units: [unit], now });
    const waits = await waitsOf(tx, repository.id);
    const before = waits.find((wait) => wait.unit_number === unit && wait.operator === operator);
    const earlier = waits.filter(({ place }) => before === undefined || place < before.place);
    const facts = admissionFacts(state, candidate, earlier);
    const decision = decideAdmission(facts);
    const { reasons, in_line, needs_usd, actions } = decision;
    const [reserve] = actions;

    const isNews =
      reserve !== undefined ||
      before === undefined ||
      digestOf([candidate, reasons]) !== digestOf([before.candidate, before.reasons]);
    if (isNews) {
      await recordAdmission(scope, tx, facts, decision);
    }
    if (reserve === undefined) {
      const standing = { subject, candidate, reasons, in_line, needs_usd };
      await keepWait(tx, { ...key, ...standing, since: now, called_at: null });
    } else {
      const { usd: reserved_usd, assumed_usd, trial } = reserve;
      const sums = { reserved_usd, assumed_usd, trial };
      await keepReservation(tx, { ...key, ...sums, run_id, globs, started_at: now });
      await removeWait(tx, key);
    }
    if (isNews) {
      await enqueue(tx, [brakeSubject(repository)]);
    }
    return reserve ? { admitted: true, max_usd: reserve.usd } : { admitted: false, reasons };
  });
}

/** For a unit that no longer wants the run. It costs one query if it was not waiting. */
export async function leaveLine(
  { repository }: Pick<Scope, "repository">,
  db: Db,
  { unit, operator }: Pick<Candidate, "unit" | "operator">,
): Promise<void> {
  const key = { repository_id: repository.id, unit_number: unit, operator };
  if (await isWaiting(db, key)) {
    await inTransaction(db, async (tx) => {
      await lockChain(tx, repository.id);
      await removeWait(tx, key);
      await enqueue(tx, [brakeSubject(repository)]);
    });
  }
}

async function recordAdmission(
  scope: Scope,
  tx: Db,
  facts: AdmissionFacts,
  decision: AdmissionDecision,
): Promise<void> {
  const { verdict, reason_codes, actions } = decision;
  const subject = `issue:${facts.candidate.unit}`;
  const outcome = { verdict, reason_codes, actions };
  await record(scope, tx, { kind: "admission_decision", subject, input: facts, ...outcome });
  if ((await findBreaker(tx, scope.repository.id)) === null) {
    await keepBreaker(tx, scope.repository.id, facts.breaker);
  }
  for (const alert of budgetAlerts(facts.candidate.unit, decision.reasons)) {
    await raiseAlert(scope, tx, { ...alert, url: dashboardUrl(scope, "/agents") });
  }
}
