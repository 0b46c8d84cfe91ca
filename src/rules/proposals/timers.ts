import type { Config } from "../../model/config/schema.js";
import { compareText } from "../gate/order.js";
import { nextDue } from "../operators/schedule.js";
import { scheduleKey } from "./signals/scheduled.js";

export interface ProposalTimer {
  key: string;
  due_at: string | null;
  /** The last due time that has passed. */
  fell_due_at: string | null;
}

/** The timers of `proposals.scheduled` as of now, by key. Any number of missed times fall due as one. */
export function advanceTimers(
  { proposals, timezone }: Config,
  stored: readonly ProposalTimer[],
  now: string,
): ProposalTimer[] {
  const crons = new Map(
    proposals.scheduled.map((each) => [scheduleKey(each, timezone), each.cron]),
  );
  const timers = [...crons].map(([key, cron]) => {
    const timer = stored.find((each) => each.key === key);
    if (timer !== undefined && !isDue(timer, now)) {
      return timer;
    }
    return { key, due_at: nextDue(cron, timezone, now), fell_due_at: timer?.due_at ?? null };
  });
  return timers.sort((a, b) => compareText(a.key, b.key));
}

export function isDue({ due_at }: ProposalTimer, now: string): boolean {
  return due_at !== null && due_at <= now;
}
