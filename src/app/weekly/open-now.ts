import { UserError } from "../../model/user-error.js";
import { isoWeek } from "../../rules/weekly/calendar.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { boxesOf } from "../../store/weekly/boxes.js";
import { latestWeek } from "../../store/weekly/weeks.js";
import type { Scope } from "../scope.js";
import { openWeek } from "./open.js";
import { withWeeklyLock } from "./reconcile.js";
import { tendIssues } from "./tend.js";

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

/** Writes the open issue's report anew, if it names this issue. Safe to repeat. */
export function rewriteWeeklyNaming(scope: Scope, number: number): Promise<void> {
  const { db, repository } = scope;
  return withWeeklyLock(scope, async () => {
    const config = await lastValidConfig(db, repository.id);
    const current = await latestWeek(db, repository.id, { states: ["current"] });
    if (config === null || current === null) {
      return;
    }
    const boxes = (await boxesOf(db, repository.id)).filter(({ week }) => week === current.week);
    const text = [current.lead, current.report, ...boxes.map(({ label }) => label)].join("\n");
    if (new RegExp(`#${number}\\b`).test(text)) {
      await openWeek(scope, config, current.week);
    } else {
      // An earlier try may have stored the new report, and failed to write it.
      await tendIssues(scope);
    }
  });
}
