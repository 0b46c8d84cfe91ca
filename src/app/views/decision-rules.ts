import { z } from "zod";
import type { Decision } from "../../model/gate/decision.js";
import { REASONS, type ReasonCode, reasonSchema } from "../../model/gate/reasons.js";
import type { RuleName, Seen } from "./decision-facts.js";

export const ruleSchema = z.object({
  name: z.string(),
  /** What it asks for. This and `facts` are plain text, with literal values in backticks. */
  asks: z.string(),
  state: z.enum(["met", "waiting", "broken", "overridden"]),
  facts: z.array(z.string()),
  /** Why it is not met, each with its next step. */
  reasons: z.array(reasonSchema),
});
export type Rule = z.infer<typeof ruleSchema>;

const ASKS: Record<RuleName, string> = {
  Content: "The whole change can be read, holds no credential and leaves the configuration valid.",
  Scope: "Every changed path is one that the change may touch.",
  Evidence: "Each affected endpoint has fresh, verified, passing evidence for this commit.",
  "Work unit": "Linked units are complete, unblocked and, if closed by this change, proven.",
  Review: "Nobody objects, and the pull request is ready.",
  Approval: "The right people have approved this exact change.",
  Members: "Each pull request in the group passes on its own.",
};

const RULE_OF: Record<ReasonCode, RuleName> = {
  secret_in_diff: "Content",
  config_invalid: "Content",
  diff_unknown: "Content",
  scope_forbidden: "Scope",
  scope_violation: "Scope",
  scope_incomplete: "Scope",
  endpoint_failed: "Evidence",
  evidence_invalid: "Evidence",
  branch_behind: "Evidence",
  run_not_authorized: "Evidence",
  evidence_missing: "Evidence",
  evidence_weak: "Evidence",
  evidence_stale: "Evidence",
  evidence_pending: "Evidence",
  definition_changed: "Evidence",
  unit_missing: "Work unit",
  unit_incomplete: "Work unit",
  criteria_open: "Work unit",
  debug_packet_required: "Work unit",
  mode_evidence_missing: "Work unit",
  dependency_open: "Work unit",
  rejected: "Review",
  rollback_plan_missing: "Review",
  changes_requested: "Review",
  threads_unresolved: "Review",
  draft: "Review",
  hold: "Review",
  owner_approval_missing: "Approval",
  approval_lapsed: "Approval",
  approval_missing: "Approval",
};

/** The decision's reasons, each under its rule, beside the facts that the rule saw. */
export function rulesOf({ reasons, overridden }: Decision, seen: readonly Seen[]): Rule[] {
  // A merge group has fewer rules. What its members lack goes under theirs.
  const homeOf = (code: ReasonCode): RuleName =>
    seen.some(({ name }) => name === RULE_OF[code]) ? RULE_OF[code] : "Members";
  return seen.map(({ name, facts }) => {
    const standing = reasons.filter(({ code }) => homeOf(code) === name);
    const lifted = overridden.filter(({ code }) => homeOf(code) === name);
    const state = standing.length === 0 && lifted.length > 0 ? "overridden" : stateOf(standing);
    return { name, asks: ASKS[name], state, facts, reasons: [...standing, ...lifted] };
  });
}

function stateOf(reasons: Rule["reasons"]): Rule["state"] {
  if (reasons.length === 0) {
    return "met";
  }
  return reasons.some(({ code }) => REASONS[code].verdict === "REJECT") ? "broken" : "waiting";
}
