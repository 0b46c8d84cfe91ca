import { MINUTE_MS } from "../../model/config/duration.js";
import type { Plan } from "../../model/plan.js";

/** For the wait for a runner, the checkout and each project's setup. */
const SLACK_MINUTES = 45;

/** How long a run may take before it counts as lost. A result that comes later is still taken. */
export function patienceMinutes(plan: Plan): number {
  const timeboxes = plan.endpoints.reduce((sum, { endpoint }) => sum + endpoint.timebox_minutes, 0);
  return Math.ceil(plan.procedure?.timebox_minutes ?? timeboxes) + SLACK_MINUTES;
}

export function isOverdue(plan: Plan, sentAt: string, now: string): boolean {
  return Date.parse(now) - Date.parse(sentAt) >= patienceMinutes(plan) * MINUTE_MS;
}
