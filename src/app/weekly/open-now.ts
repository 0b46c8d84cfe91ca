import { UserError } from "../../model/user-error.js";
import { isoWeek } from "../../rules/weekly/calendar.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { latestWeek } from "../../store/weekly/weeks.js";
import type { Scope } from "../scope.js";
import { openWeek } from "./open.js";
import { withWeeklyLock } from "./reconcile.js";

/** Opens this week's issue whatever the schedule says, or refreshes it. Gives its number. */
export function openWeeklyNow(scope: Scope): Promise<number> {
  return withWeeklyLock(scope, async () => {
    const config = await lastValidConfig(scope.db, scope.repository.id);
    if (config === null) {
      throw new UserError("A weekly review needs a configuration: run `proofgate init` first.");
    }
    const present = isoWeek(scope.now(), config.timezone);
    // A change of time zone can put the clock back into a week that is already closed.
    const last = (await latestWeek(scope.db, scope.repository.id))?.week ?? present;
    const isAhead = last > present;
    return openWeek(scope, config, isAhead ? last : present);
  });
}
