import type { FrontierUnit } from "../../model/frontier.js";
import { hasLabel } from "../../model/issue.js";
import { horizonEndOf, openDependencies } from "../unit/decide.js";
import type { UnitDecision, UnitFacts } from "../unit/facts.js";

export const PRIORITY_RANKS = { high: 0, normal: 1, low: 2 } as const;

function priorityOf(labels: readonly string[]): FrontierUnit["priority"] {
  if (hasLabel(labels, "prio:high")) {
    return "high";
  }
  return hasLabel(labels, "prio:low") ? "low" : "normal";
}

/** It holds nothing about open pull requests, so that their events leave the frontier alone. */
export function frontierUnit(
  issue: Pick<FrontierUnit, "node_id" | "closed_at">,
  facts: UnitFacts,
  decision: UnitDecision,
): FrontierUnit {
  const { number, url, title, type, project_id, next_pointer, mode, scope } = facts.unit;
  return {
    number,
    node_id: issue.node_id,
    url,
    title,
    type,
    state: decision.state,
    waiting_on_wip_cap: decision.next_move.kind === "wait_for_wip_cap",
    unproven: decision.unproven,
    promotion_suggested: decision.promotion.suggested,
    mode: mode.name,
    project_id,
    next_pointer,
    priority: priorityOf(facts.labels),
    created_at: facts.created_at,
    closed_at: issue.closed_at,
    due: new Date(horizonEndOf(facts)).toISOString(),
    blocked_by: facts.unit.open ? openDependencies(facts) : [],
    scope: [...scope.must, ...scope.may],
  };
}
