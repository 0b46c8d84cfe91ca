import { DAY_MS } from "../../model/config/duration.js";
import type { Project } from "../../model/config/project.js";
import type { Cadence } from "../../model/frontier.js";

export interface CadenceFacts {
  last_checkin: string | null;
  /** When the project came onto the frontier, which starts its clock too. */
  first_seen_at: string;
  now: string;
}

export function cadenceOf(
  { frequency_days, grace_days }: Project["cadence"],
  { last_checkin, first_seen_at, now }: CadenceFacts,
): Cadence {
  const start = Math.max(Date.parse(first_seen_at), Date.parse(last_checkin ?? first_seen_at));
  const due = start + frequency_days * DAY_MS;
  // A whole second past each limit, as GitHub's clock has no finer tick.
  const stages = [
    { state: "catch_up", from: due + 2 * frequency_days * DAY_MS + 1000 },
    { state: "overdue", from: due + grace_days * DAY_MS + 1000 },
    { state: "due", from: due },
  ] as const;
  const reached = stages.findIndex(({ from }) => Date.parse(now) >= from);
  const ahead = (reached === -1 ? stages : stages.slice(0, reached)).map(({ from }) => from);
  return {
    state: stages[reached]?.state ?? "on_track",
    last_checkin,
    next_checkin_due: timeOf(due),
    changes_at: ahead.length === 0 ? null : timeOf(Math.min(...ahead)),
  };
}

/** A cadence may be longer than any calendar. */
function timeOf(milliseconds: number): string {
  return new Date(Math.min(milliseconds, Date.UTC(9999, 0))).toISOString();
}
