import type {
  AdmissionDecision,
  AdmissionFacts,
  Reserve,
  Rival,
  WaitReason,
} from "../../model/brakes/admission.js";
import { exact } from "../../model/brakes/money.js";
import { DAY_MS, HOUR_MS } from "../../model/config/duration.js";
import { earliest } from "../../model/time.js";
import { allowanceOf, assumedCost, type Means, meansOf, nextRelief, usageOf } from "./budget.js";
import { firstInLine, overlappingUnit } from "./line.js";
import { quietAt } from "./quiet.js";
import * as waits from "./waits.js";

interface Wait extends WaitReason {
  /** When it may pass with no event. */
  until?: string | null;
}

/** Whether an agent may start for a unit now, and with how much to spend. */
export function decideAdmission(facts: AdmissionFacts): AdmissionDecision {
  const means = meansOf(facts);
  const first = firstInLine(facts);
  const free = freeToday(facts, means, first);
  const own = ownWaits(facts, means);
  const named = [...own, ...repositoryWaits(facts, first), ...budgetWaits(facts, means, first)];
  const all: Wait[] = named.length > 0 ? named : turnWaits(facts, first, free < means.needs);

  const reserve: Reserve = {
    kind: "reserve",
    usd: allowanceOf(means, free, facts.limits),
    assumed_usd: assumedCost(facts.limits),
    trial: facts.breaker.open !== null,
  };
  return {
    verdict: all.length === 0 ? "ACCEPT" : "DEGRADE",
    reasons: all.map(({ code, message, next_step }) => ({ code, message, next_step })),
    reason_codes: all.map(({ code }) => code),
    missing_fields: [],
    in_line: own.length === 0,
    needs_usd: means.needs,
    wake_at: earliest(all.map(({ until }) => until ?? null)),
    actions: all.length === 0 ? [reserve] : [],
  };
}

function ownWaits({ candidate, pause, charges, limits }: AdmissionFacts, means: Means): Wait[] {
  const { unit, blocked, open_dependencies: open } = candidate;
  const isRunning = charges.some((charge) => charge.running && charge.unit === unit);
  const isSpent = means.unit_left < means.unit_needs;
  return [
    ...(pause?.covers === "unit" ? [waits.paused(pause)] : []),
    ...(blocked ? [waits.BLOCKED] : []),
    ...(open.length > 0 ? [waits.dependenciesOpen(open)] : []),
    ...(isRunning ? [waits.UNIT_RUNNING] : []),
    ...(isSpent ? [waits.unitBudgetSpent(means, limits.budgets.usd_per_unit)] : []),
  ];
}

function repositoryWaits(facts: AdmissionFacts, first: readonly Rival[]): Wait[] {
  const { pause, limits, now } = facts;
  const quiet = quietAt(limits.quiet_windows, limits.timezone, now);
  return [
    ...(pause !== null && pause.covers !== "unit" ? [waits.paused(pause)] : []),
    ...breakerWaits(facts, first),
    ...(quiet ? [{ ...waits.quiet(quiet.until, limits.timezone), until: quiet.until }] : []),
  ];
}

function breakerWaits(facts: AdmissionFacts, first: readonly Rival[]): Wait[] {
  const { breaker, charges, limits, now } = facts;
  if (breaker.open === null) {
    return [];
  }
  const { trial_at } = breaker.open;
  if (Date.parse(now) < Date.parse(trial_at)) {
    return [{ ...waits.breakerOpen(trial_at, limits.timezone), until: trial_at }];
  }
  const isAlone = first.length === 0 && !charges.some(({ running }) => running);
  return isAlone ? [] : [waits.breakerOpen(null, limits.timezone)];
}

function budgetWaits(facts: AdmissionFacts, means: Means, first: readonly Rival[]): Wait[] {
  const { charges, limits, now } = facts;
  const { runs_per_hour, runs_per_day, usd_per_day } = limits.budgets;
  const usage = usageOf(charges, now);
  const nextDay = nextRelief(charges, DAY_MS, now);
  // No more of those ahead can start at once than there are slots.
  const starting = Math.min(first.length, freeSlots(facts));
  const found: Wait[] = [];
  if (usage.runs_today + starting >= runs_per_day) {
    found.push({ ...waits.runBudgetSpent("runs_per_day", runs_per_day), until: nextDay });
  } else if (usage.runs_this_hour + starting >= runs_per_hour) {
    const until = nextRelief(charges, HOUR_MS, now);
    found.push({ ...waits.runBudgetSpent("runs_per_hour", runs_per_hour), until });
  }
  if (means.day_left < means.needs) {
    found.push({ ...waits.dayBudgetSpent(usd_per_day), until: nextDay });
  }
  return found;
}

/** These change with every start, so one is told only when nothing else holds the unit back. */
function turnWaits(facts: AdmissionFacts, first: readonly Rival[], isShort: boolean): Wait[] {
  const rival = overlappingUnit(facts);
  if (rival !== null) {
    return [waits.scopeOverlaps(rival)];
  }
  if (first.length >= freeSlots(facts)) {
    return [waits.noSlot(facts.limits.concurrency)];
  }
  const until = nextRelief(facts.charges, DAY_MS, facts.now);
  return isShort ? [{ ...waits.BUDGET_RESERVED, until }] : [];
}

function freeSlots({ limits, charges }: AdmissionFacts): number {
  return Math.max(0, limits.concurrency - charges.filter(({ running }) => running).length);
}

function freeToday(facts: AdmissionFacts, means: Means, first: readonly Rival[]): number {
  const promised = first.reduce((sum, { needs_usd }) => sum + needs_usd, 0);
  return exact(means.day_left - usageOf(facts.charges, facts.now).reserved_usd - promised);
}
