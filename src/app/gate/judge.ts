import type { Decision } from "../../model/gate/decision.js";
import type { EvidenceFact } from "../../model/gate/facts.js";
import type { LedgerHead } from "../../model/ledger.js";
import type { Mode } from "../../model/mode.js";
import type { Subject } from "../../model/subject.js";
import { SMOKE } from "../../rules/runs/operators.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { type Judgment, recordDecision } from "../ledger.js";
import { dispatchRuns } from "../runs/dispatch.js";
import { type Asker, planRuns } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import type { Candidate } from "./candidate.js";
import type { KeyedRequirement } from "./evidence.js";

export interface Case<Facts> {
  kind: Judgment["kind"];
  candidate: Candidate;
  requirements: KeyedRequirement[];
  mode: Mode | null;
  gather(): Promise<Facts>;
  decide(facts: Facts): Decision;
  dependants(): Promise<Subject[]>;
}

export interface Judged<Facts> {
  facts: Facts;
  decision: Decision;
  entry: LedgerHead;
}

/** Decides, keeps the grounds, and starts the runs that the decision asks for. */
export async function judge<Facts extends { evidence: EvidenceFact[] }>(
  scope: Scope,
  matter: Case<Facts>,
): Promise<Judged<Facts>> {
  const { candidate, requirements, mode } = matter;
  const first = await decideAndRecord(scope, matter);

  const wanted = requirements.filter(({ variant, target }) =>
    first.decision.actions.some(
      (action) =>
        action.type === "dispatch" &&
        action.variant === variant &&
        action.endpoint_ids.includes(target.endpoint.endpoint_id),
    ),
  );
  if (wanted.length > 0) {
    const asker = { operator: SMOKE, mode, requested_by: null };
    await inTransaction(scope.db, (tx) => planFor(scope, tx, candidate, wanted, asker));
  }
  const owner = { subject: candidate.subject, commit: candidate.head };
  const sent = await dispatchRuns(scope, owner, candidate.target.default_branch);
  // Judged again to show each run's link, or why it could not start.
  return sent ? decideAndRecord(scope, matter) : first;
}

async function decideAndRecord<Facts>(scope: Scope, matter: Case<Facts>): Promise<Judged<Facts>> {
  const { kind, candidate } = matter;
  const facts = await matter.gather();
  const decision = matter.decide(facts);
  const judgment: Judgment = {
    kind,
    subject: candidate.subject,
    commit: candidate.head,
    input: facts,
    policy: candidate.target.policy,
    decision,
    reason_codes: decision.reasons.map(({ code }) => code),
    essence: essenceOf(decision),
  };
  return { facts, decision, entry: await recordDecision(scope, judgment, matter.dependants) };
}

/** A run that was asked for and the same run once it has a link are one decision. */
function essenceOf({ actions, endpoints, ...decision }: Decision): unknown {
  return {
    ...decision,
    actions: actions.filter(({ type }) => type !== "dispatch"),
    endpoints: endpoints.map((row) => (row.state === "running" ? row.endpoint_id : row)),
  };
}

/** The two versions of a definition run apart, so that neither sees what the other left behind. */
export async function planFor(
  scope: Scope,
  tx: Db,
  { subject, head, target }: Candidate,
  requirements: readonly KeyedRequirement[],
  asker: Asker,
): Promise<void> {
  const inForce = requirements.filter(({ variant }) => variant === "base");
  const proposed = requirements.filter(({ key }) => !inForce.some((each) => each.key === key));
  const shared = {
    ...asker,
    subject,
    commit: head,
    branch: target.default_branch.name,
    secrets: target.policy.secrets,
  };
  await planRuns(scope, tx, { ...shared, pin_commit: target.commit, endpoints: inForce });
  await planRuns(scope, tx, { ...shared, pin_commit: null, endpoints: proposed });
}
