import type { WaitReason } from "../../model/brakes/admission.js";
import type { Alert } from "../../model/brakes/alert.js";
import type { Breaker } from "../../model/brakes/breaker.js";
import { dollars } from "../../model/brakes/money.js";

type Notice = Omit<Alert, "url">;

/** A budget that all units share is one alert, however many wait for it. */
export function budgetAlerts(unit: number, reasons: readonly WaitReason[]): Notice[] {
  return reasons.flatMap(({ code, message, next_step }): Notice[] => {
    const words = `Unit #${unit} waits. ${message} ${next_step}`;
    if (code === "unit_budget") {
      return [{ kind: "budget", key: `unit:${unit}`, message: words }];
    }
    const isShared = code === "run_budget" || code === "day_budget";
    return isShared ? [{ kind: "budget", key: code, message: words }] : [];
  });
}

export function overspendAlerts(unit: number, reserved: number, cost: number | null): Notice[] {
  if (cost === null || cost <= reserved) {
    return [];
  }
  const message = `A run for unit #${unit} cost ${dollars(cost)}, though it was allowed ${dollars(reserved)}.`;
  return [{ kind: "budget", key: `overspent:${unit}`, message }];
}

export function breakerAlerts(before: Breaker, after: Breaker): Notice[] {
  if (before.open === null && after.open !== null) {
    const message =
      "The breaker opened: four of the last five agent runs failed. No agent starts until a trial run succeeds.";
    return [{ kind: "breaker", key: "open", message }];
  }
  if (before.open !== null && after.open === null) {
    const message = "The breaker closed: its trial run succeeded, and agents start again.";
    return [{ kind: "breaker", key: "closed", message }];
  }
  return [];
}
