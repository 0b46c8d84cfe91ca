import { z } from "zod";
import { digestOf } from "../model/digest.js";
import { VERIFIER_VERSION } from "../model/gate/decision.js";
import type { LedgerHead, NewEntry } from "../model/ledger.js";
import type { Subject } from "../model/subject.js";
import type { DecisionKind } from "../rules/ledger/deciders.js";
import { findDecision, keepDecision } from "../store/gate/decisions.js";
import { appendEntry } from "../store/ledger.js";
import { enqueue } from "../store/queue/enqueue.js";
import type { Db } from "../store/tables.js";
import { inTransaction } from "../store/transaction.js";
import type { Scope } from "./scope.js";

const THE_APP = "proofgate";

/** A form or a route has this much of a scope, and no client for GitHub. */
export interface Recorder extends Pick<Scope, "db" | "now"> {
  repository: { id: number };
}

type Entry = Pick<NewEntry, "kind" | "subject" | "input"> & Partial<NewEntry>;

/** Adds an entry to the repository's chain, with the App as its actor unless another is named. */
export async function record(scope: Recorder, tx: Db, entry: Entry): Promise<LedgerHead> {
  const { sequence, hash } = await appendEntry(tx, {
    repository_id: scope.repository.id,
    at: scope.now(),
    actor: THE_APP,
    policy: null,
    verifier_version: VERIFIER_VERSION,
    verdict: null,
    reason_codes: [],
    missing_fields: [],
    actions: [],
    ...entry,
  });
  return { sequence, hash };
}

export interface Judgment {
  /** Which pure function decided, so that a replay can call it again. */
  kind: DecisionKind;
  subject: string;
  commit: string | null;
  input: unknown;
  policy: unknown;
  decision: { verdict: string; missing_fields: string[]; actions: unknown[] };
  reason_codes: string[];
  /** All that makes this decision a different one from the subject's last. */
  essence: unknown;
}

/** Keeps a decision if it differs from its subject's last, and then wakes those that depend on it. */
export async function recordDecision(
  scope: Recorder,
  { commit, decision, essence, ...grounds }: Judgment,
  dependants: () => Promise<Subject[]> = () => Promise.resolve([]),
): Promise<LedgerHead> {
  const { db, repository } = scope;
  const digest = digestOf({ commit, essence });
  const last = await findDecision(db, repository.id, grounds.subject, z.unknown());
  if (last?.digest === digest) {
    return last.entry;
  }
  const { verdict, missing_fields, actions } = decision;
  const subjects = await dependants();
  return inTransaction(db, async (tx) => {
    const entry = await record(scope, tx, { ...grounds, verdict, missing_fields, actions });
    const stored = { commit, digest, verdict, decision, entry };
    await keepDecision(tx, repository.id, grounds.subject, stored);
    await enqueue(tx, subjects);
    return entry;
  });
}
