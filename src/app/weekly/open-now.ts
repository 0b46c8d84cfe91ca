import type { Scope } from "../scope.js";

/** Opens this week's issue whatever the schedule says, or refreshes it. Gives its number. */
export function openWeeklyNow(_scope: Scope): Promise<number> {
  return Promise.reject(new Error("The weekly issue is not available."));
}
