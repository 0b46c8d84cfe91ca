import { DAY_MS } from "../../model/config/duration.js";
import { hasLabel } from "../../model/issue.js";
import { HORIZON_DAYS } from "../../model/unit.js";
import { missingFields, needsInfoActions } from "../fields/check.js";
import type { LinkedPull, UnitDecision, UnitFacts } from "./facts.js";

export function decideUnit(facts: UnitFacts): UnitDecision {
  const { unit } = facts;
  const incomplete = unit.gaps.length > 0;
  const state = stateOf(facts);
  const unproven = state === "done" && !isProven(facts);
  const horizonEnd = horizonEndOf(facts);
  const outlived = Date.parse(facts.now) > horizonEnd;
  const signals = unit.open ? promotionSignals(facts, outlived) : [];
  return {
    verdict: incomplete ? "DEGRADE" : "ACCEPT",
    state,
    unproven,
    missing_fields: missingFields(unit.gaps),
    next_move: unit.open ? nextMove(facts) : { kind: unproven ? "attest" : "none" },
    promotion: { suggested: signals.length >= 2, signals },
    // A whole second, as GitHub's clock has no finer tick.
    wake_at: unit.open && !outlived ? new Date(horizonEnd + 1000).toISOString() : null,
    actions: needsInfoActions(facts.labels, unit.open && incomplete),
  };
}

/** In milliseconds. */
export function horizonEndOf({ created_at, unit }: UnitFacts): number {
  return Date.parse(created_at) + HORIZON_DAYS[unit.horizon] * DAY_MS;
}

function stateOf(facts: UnitFacts): UnitDecision["state"] {
  if (!facts.unit.open) {
    const dropped = facts.state_reason === "not_planned" || facts.state_reason === "duplicate";
    return dropped ? "archived" : "done";
  }
  if (facts.unit.gaps.length > 0) {
    return "idea";
  }
  if (openDependencies(facts).length > 0 || hasLabel(facts.labels, "blocked")) {
    return "blocked";
  }
  return facts.waiting_on_wip_cap ? "idea" : "active";
}

export function openDependencies({ unit, dependencies }: UnitFacts): number[] {
  const closed = new Set(dependencies.filter(({ open }) => !open).map(({ number }) => number));
  return unit.depends_on.filter((number) => !closed.has(number));
}

function isProven({ pulls, attestations }: UnitFacts): boolean {
  return attestations.count > 0 || pulls.some(isMergedEvidence);
}

/** A merge over a failure proves nothing. Weak evidence counts only where the gate accepted it. */
function isMergedEvidence({ state, verdict, evidence }: LinkedPull): boolean {
  if (state !== "merged" || evidence.some(({ status }) => status === "FAIL")) {
    return false;
  }
  return evidence.some(({ status }) => status === "PASS" || verdict === "ACCEPT");
}

function nextMove(facts: UnitFacts): UnitDecision["next_move"] {
  const { unit } = facts;
  const numbers = openDependencies(facts);
  if (unit.gaps.length > 0) {
    return { kind: "answer_questions", count: unit.gaps.length };
  }
  if (numbers.length > 0) {
    return { kind: "wait_for_dependencies", numbers };
  }
  if (hasLabel(facts.labels, "blocked")) {
    return { kind: "remove_blocked_label" };
  }
  if (facts.waiting_on_wip_cap) {
    return { kind: "wait_for_wip_cap" };
  }
  const open = facts.pulls
    .filter(({ state }) => state === "open")
    .sort((a, b) => a.number - b.number);
  const ready = open.find(({ verdict }) => verdict === "ACCEPT");
  if (ready !== undefined) {
    return { kind: "merge_pull", number: ready.number };
  }
  const waiting = open.find(({ next_step }) => next_step !== null);
  if (waiting?.next_step) {
    return { kind: "advance_pull", number: waiting.number, step: waiting.next_step };
  }
  const pointer = unit.next_pointer;
  return pointer === null ? { kind: "none" } : { kind: "follow_pointer", pointer };
}

function promotionSignals(
  { labels, promotion }: UnitFacts,
  outlived: boolean,
): UnitDecision["promotion"]["signals"] {
  const signals = [
    ["outlived_horizon", outlived],
    ["needs_cadence", hasLabel(labels, "recurring") || promotion.times_reopened >= 2],
    ["needs_operators", promotion.operator_days >= 3],
    ["has_dependants", promotion.sub_issues + promotion.dependants >= 2],
  ] as const;
  return signals.filter(([, holds]) => holds).map(([signal]) => signal);
}
