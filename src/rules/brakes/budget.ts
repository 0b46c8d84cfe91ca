import type { AdmissionFacts, Charge, Limits } from "../../model/brakes/admission.js";
import { exact, wholeCents } from "../../model/brakes/money.js";
import { DAY_MS, HOUR_MS } from "../../model/config/duration.js";
import { timeAfter } from "../../model/time.js";

const ONE_CENT = 0.01;
/** Beside its attempts, a unit may have a Plan and a Review. */
const OTHER_RUNS = 2;

export interface Usage {
  runs_this_hour: number;
  runs_today: number;
  /** By the runs that have ended. */
  spent_usd: number;
  reserved_usd: number;
}

export function usageOf(charges: readonly Charge[], now: string): Usage {
  const today = within(charges, DAY_MS, now);
  return {
    runs_this_hour: within(charges, HOUR_MS, now).length,
    runs_today: today.length,
    spent_usd: total(today.filter(({ running }) => !running)),
    reserved_usd: total(charges.filter(({ running }) => running)),
  };
}

/** What a run counts as when it reports no cost: an even share of its unit's budget. */
export function assumedCost({ budgets, max_attempts }: Limits): number {
  const share = budgets.usd_per_unit / (max_attempts + OTHER_RUNS);
  return Math.max(ONE_CENT, wholeCents(Math.min(share, budgets.usd_per_day)));
}

/** Not every agent can be told to stop at a sum, so a run starts only with its likely cost to spare. */
export interface Means {
  /** Of the unit's budget: as much as its own dearest run. */
  unit_needs: number;
  unit_left: number;
  /** Of the day's: as much as the day's dearest run too, if the unit may spend that much. */
  needs: number;
  /** With nothing set aside for the runs that are under way. */
  day_left: number;
}

export function meansOf({ candidate, limits, charges, now }: AdmissionFacts): Means {
  const { usd_per_unit, usd_per_day } = limits.budgets;
  const ended = charges.filter(({ running }) => !running);
  const own = ended.filter(({ unit }) => unit === candidate.unit);
  const unit_left = exact(usd_per_unit - total(own));
  const likelyCost = (runs: readonly Charge[], most: number): number => {
    const dearest = runs.reduce((highest, { usd }) => Math.max(highest, usd), assumedCost(limits));
    return Math.max(ONE_CENT, Math.min(dearest, most));
  };
  return {
    unit_needs: likelyCost(own, usd_per_day),
    unit_left,
    needs: likelyCost(ended, Math.min(unit_left, usd_per_day)),
    day_left: exact(usd_per_day - usageOf(charges, now).spent_usd),
  };
}

/** All that the unit has left, short of crowding the other slots out of the day's budget. */
export function allowanceOf({ needs, unit_left }: Means, free: number, limits: Limits): number {
  const slotShare = limits.budgets.usd_per_day / limits.concurrency;
  return Math.max(needs, wholeCents(Math.min(unit_left, free, slotShare)));
}

/** When the oldest run of a period leaves it. */
export function nextRelief(
  charges: readonly Charge[],
  periodMs: number,
  now: string,
): string | null {
  const [oldest] = within(charges, periodMs, now);
  return oldest ? timeAfter(oldest.started_at, periodMs) : null;
}

function within(charges: readonly Charge[], periodMs: number, now: string): Charge[] {
  return charges.filter(({ started_at }) => Date.parse(now) - Date.parse(started_at) < periodMs);
}

function total(charges: readonly Charge[]): number {
  return exact(charges.reduce((sum, { usd }) => sum + usd, 0));
}
