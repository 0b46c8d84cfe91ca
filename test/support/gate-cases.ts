import type { Decision } from "../../src/model/gate/decision.js";
import type { GateFacts, Policy } from "../../src/model/gate/facts.js";
import type { ReasonCode } from "../../src/model/gate/reasons.js";
import { decideGate } from "../../src/rules/gate/decide.js";
import {
  approval,
  BUILD,
  CONFIG,
  criterion,
  daysLater,
  diff,
  type FactsParts,
  facts,
  failed,
  gap,
  linked,
  OUTDATED,
  packet,
  passed,
  person,
  policy,
  proposal,
  statement,
  target,
  unreported,
  weak,
} from "./gate-facts.js";

const MENDED = target("build", { check_method: "npm run build:site" });

function given(parts: FactsParts, gate: object = {}): [GateFacts, Policy] {
  return [facts(parts), policy({ gate })];
}

/** For each reason code, a pull request that shows it. */
export const REASON_CASES: Record<ReasonCode, [GateFacts, Policy]> = {
  secret_in_diff: given({
    diff: diff(["src/app.ts"], {
      secrets: [{ path: "src/app.ts", line: 12, rule: "github-token" }],
    }),
  }),
  config_invalid: given({
    diff: diff([CONFIG]),
    proposal: proposal({
      errors: [
        { file: CONFIG, line: 12, message: "`severty` is not a key; did you mean `severity`?" },
      ],
    }),
  }),
  scope_forbidden: given(
    { diff: diff(["infra/prod.tf => docs/prod.tf"]) },
    { forbidden: ["infra"] },
  ),
  scope_violation: given({ units: [linked({ scope: { may: ["docs"] } })] }),
  rejected: given({ rejections: [statement("maintainer", { text: "This breaks old links" })] }),
  endpoint_failed: given({ evidence: [failed()], approvals: [] }),
  evidence_invalid: given({ evidence: [unreported("invalid")] }),
  diff_unknown: given({
    diff: diff(["src/app.ts"], { unlisted: "GitHub lists 3,000 files at most" }),
  }),
  branch_behind: given({
    diff: diff(["src/app.ts"], { behind_by: 90 }),
    evidence: [failed()],
    outdated_endpoint_ids: ["build"],
  }),
  run_not_authorized: given({ pull: { from_outsider: true }, evidence: [], approvals: [] }),
  evidence_missing: given({ evidence: [unreported("missing")] }),
  evidence_weak: given({ evidence: [weak()] }),
  evidence_stale: given({ now: daysLater(8) }),
  unit_missing: given({}, { require_unit: true }),
  unit_incomplete: given({ units: [linked({ objective: null, gaps: [gap("Objective")] })] }),
  scope_incomplete: given({
    units: [linked({ scope: { must: ["docs/deploy.md"], may: ["src"] } })],
  }),
  criteria_open: given({ units: [linked({ acceptance: [criterion("The index links to it")] })] }),
  debug_packet_required: given({ packets: [packet(["Regression guard"], { closes: true })] }),
  rollback_plan_missing: given({}, { lanes: { review: { rollback_plan: true } } }),
  mode_evidence_missing: given({
    units: [linked({ mode: { name: "PIPELINE", source: "label" } })],
  }),
  changes_requested: given({ changes_requested_by: [person("maintainer")] }),
  threads_unresolved: given({ pull: { unresolved_threads: 2 } }),
  draft: given({ pull: { draft: true } }),
  evidence_pending: given({ evidence: [], approvals: [] }),
  dependency_open: given({ units: [linked({}, { open_dependencies: [2] })] }),
  hold: given({ holds: [statement("maintainer")] }),
  owner_approval_missing: given({}, { rules: [{ paths: ["src"], approvers: ["@acme/core"] }] }),
  approval_lapsed: given({ approvals: [approval("reviewer", { bound: OUTDATED })] }),
  approval_missing: given({ approvals: [] }),
  definition_changed: given({
    diff: diff([CONFIG]),
    proposal: proposal({ edited: [MENDED] }),
    evidence: [failed(BUILD), passed(MENDED, { variant: "proposed" })],
    approvals: [],
  }),
};

/** A row of a table: what is given, and the reason codes that follow, in order. */
export type Case = [name: string, parts: FactsParts & { policy?: Policy }, codes: ReasonCode[]];

export function decide({ policy: rules = policy(), ...parts }: Case[1]): Decision {
  return decideGate(facts(parts), rules);
}

export function codesOf({ reasons }: Decision): ReasonCode[] {
  return reasons.map(({ code }) => code);
}
