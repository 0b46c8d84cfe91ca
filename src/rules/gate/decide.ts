import type { GatePolicy } from "../../model/config/gate.js";
import type { Decision, GateAction } from "../../model/gate/decision.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { judgeApprovals } from "./approvals/judge.js";
import { plansDigest } from "./change/compare.js";
import { configReasons, listingReasons, secretReasons } from "./change/content.js";
import { changedPaths } from "./change/paths.js";
import { scopeReasons } from "./change/scope.js";
import { PASSING_CHECK_STATES } from "./check.js";
import { type EvidenceInput, judgeEvidence } from "./evidence/judge.js";
import { definitionReasons } from "./evidence/redefined.js";
import { isAgentPull, needsOf, pathLanes } from "./lanes.js";
import { sortedSet } from "./order.js";
import { arrangeReasons, verdictOf } from "./reasons.js";
import {
  mayRun,
  reviewReasons,
  rollbackReasons,
  stackReasons,
  standingOverride,
} from "./review.js";
import { completionReasons } from "./units/completion.js";
import { judgePackets } from "./units/packets.js";
import { readinessReasons } from "./units/readiness.js";
import { prose } from "./words.js";

/** The verdict on a pull request. Pure: the same facts, in any order, give the same bytes. */
export function decideGate(facts: GateFacts, policy: Policy): Decision {
  const { pull, diff } = facts;
  const { gate } = policy;
  const units = facts.units.map(({ unit }) => unit);
  const present = { base_ref: pull.base_ref, plans_digest: plansDigest(units) };
  const paths = changedPaths(diff);
  const floor = isAgentPull(pull, gate) ? "review" : "self";
  const lanes = pathLanes(paths, policy, floor);
  const needs = needsOf(lanes, gate, floor);

  const evidence = judgeEvidence(evidenceInput(facts), policy);
  const approvals = judgeApprovals(facts, policy, { ...present, paths: lanes, needs });
  const packets = judgePackets(facts);
  const rollback = rollbackReasons(facts, needs);
  const found = arrangeReasons([
    ...listingReasons(diff, pull.base_ref),
    ...secretReasons(diff, policy.secrets),
    ...configReasons(facts.proposal),
    ...scopeReasons(diff, units, gate),
    ...evidence.reasons,
    ...definitionReasons(evidence, approvals.reasons.length === 0, pull.head),
    ...readinessReasons(facts, gate),
    ...completionReasons(facts, policy, paths, evidence.proofs),
    ...packets.reasons,
    ...rollback,
    ...reviewReasons(facts, present),
    ...stackReasons(facts),
    ...approvals.reasons,
  ]);

  const override = standingOverride(facts);
  const reasons = override ? [] : found;
  const verdict = verdictOf(reasons);
  return {
    verdict,
    lane: needs.lane,
    reasons,
    missing_fields: sortedSet([
      ...units.flatMap(({ gaps }) => gaps.map(({ field }) => field)),
      ...packets.missing_fields,
      ...rollback.map(() => "Rollback plan"),
    ]),
    actions: [...evidence.actions, ...(verdict === "ACCEPT" ? autoMerge(facts, gate) : [])],
    running: evidence.running,
    wake_at: evidence.wake_at,
    overridden: override ? found : [],
    override: override
      ? { login: override.person.login, url: override.url, text: prose(override.text) }
      : null,
    endpoints: evidence.proofs.map(({ row }) => row),
    approvals_needed: needs.approvals,
    approvals: approvals.rows,
  };
}

function evidenceInput(facts: GateFacts): EvidenceInput {
  const { head, base_ref, activity_at } = facts.pull;
  const behind = facts.diff.behind_by > 0;
  return { ...facts, head, base_ref, activity_at, behind, may_run: mayRun(facts) };
}

function autoMerge(facts: GateFacts, gate: GatePolicy): GateAction[] {
  const { pull, stacked_on, holds, other_checks } = facts;
  // An override passes the check. It is no order to merge what is on hold, or into another branch.
  const mergeable =
    !pull.draft &&
    !pull.conflicting &&
    holds.length === 0 &&
    stacked_on.length === 0 &&
    other_checks.every(({ state }) => PASSING_CHECK_STATES.includes(state));
  return gate.auto_merge !== false && !gate.shadow && mergeable
    ? [{ type: "merge", method: gate.auto_merge, head: pull.head }]
    : [];
}
