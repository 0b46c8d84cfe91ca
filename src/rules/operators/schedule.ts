import { HOUR_MS } from "../../model/config/duration.js";
import { isActive } from "../../model/config/project.js";
import type { Config } from "../../model/config/schema.js";
import { timeAfter } from "../../model/time.js";
import { nextFiring } from "../weekly/calendar.js";

/** The first due time after `now`. However many were missed, they are behind it. */
export function nextDue(cron: string, timezone: string, now: string): string | null {
  const firing = nextFiring(cron, timezone, now);
  // In the hour that the clocks repeat, the next time on the wall may be given as its first passing.
  const isPast = firing !== null && firing <= now;
  return isPast ? nextFiring(cron, timezone, timeAfter(now, HOUR_MS)) : firing;
}

/** Names a due time as the wall shows it, so that one which the clocks repeat runs once. */
export function dueKey(opId: string, dueAt: string, timeZone: string): string {
  return `schedule:${opId}:${new Date(dueAt).toLocaleString("sv", { timeZone })}`;
}

/** Those that have a schedule. An operator rests while its project does. */
export function scheduledIn({ operators, projects }: Config): { op_id: string; cron: string }[] {
  const resting = projects.filter(({ state }) => !isActive(state)).map((each) => each.project_id);
  return operators.flatMap(({ op_id, schedule, project_id }) =>
    schedule === null || resting.includes(project_id ?? "") ? [] : [{ op_id, cron: schedule }],
  );
}
