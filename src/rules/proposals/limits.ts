import type { Hold, Signal } from "../../model/proposals/proposal.js";
import type { Earlier, SelectionFacts } from "../../model/proposals/selection.js";
import { dayOf } from "../frontier/days.js";
import { quote } from "../gate/words.js";
import { counted } from "../status/wording.js";
import { daysBefore, isoWeek } from "../weekly/calendar.js";
import { isPressing } from "./signals/find.js";

const MOST_FILES = 30;
/** A repository can have idle work without end, which must not take the whole quota. */
const MOST_STALE_OFFERS = 2;

/** What has been used up, by earlier proposals and by those of this analysis so far. */
export interface Used {
  /** Proposed in this ISO week. */
  this_week: number;
  /** Offered in an earlier week, and still not answered. */
  waiting: number;
  stale_offers: number;
  wip: number;
}

export function usedBy(earlier: readonly Earlier[], { now, timezone, wip }: SelectionFacts): Used {
  const [week, lately] = [isoWeek(now, timezone), daysBefore(now, 8)];
  const isOfThisWeek = ({ proposed_at: at }: Earlier): boolean =>
    at !== null && at > lately && isoWeek(at, timezone) === week;
  const waiting = earlier.filter((each) => each.state === "offered" && !isOfThisWeek(each));
  return {
    this_week: earlier.filter(isOfThisWeek).length,
    waiting: waiting.length,
    stale_offers: earlier.filter(isStaleOffer).length,
    wip: wip.taken,
  };
}

export function usedWith(used: Used, made: Earlier): Used {
  return {
    ...used,
    this_week: used.this_week + 1,
    stale_offers: used.stale_offers + Number(isStaleOffer(made)),
    wip: used.wip + Number(made.state === "accepted"),
  };
}

/** Which limit keeps a signal that is new from being proposed now. */
export function limitOn(signal: Signal, used: Used, facts: SelectionFacts): Hold | null {
  if (signal.files > MOST_FILES) {
    const message = `It spans ${signal.files} files, and a proposal may span ${MOST_FILES}.`;
    return { reason: "too_many_files", message };
  }
  if (signal.family === "stale_work" && used.stale_offers >= MOST_STALE_OFFERS) {
    const message = `${MOST_STALE_OFFERS} proposals about idle work already wait for an answer.`;
    return { reason: "cooling_down", message };
  }
  return coolDown(signal, facts) ?? wipCap(used, facts) ?? quota(signal, used, facts);
}

function isStaleOffer({ family, state }: Earlier): boolean {
  return family === "stale_work" && state === "offered";
}

function coolDown(signal: Signal, { earlier, policy, now, timezone }: SelectionFacts): Hold | null {
  const rejections = earlier
    .filter(({ family, state }) => family === signal.family && state === "rejected")
    .flatMap(({ decided_at }) => decided_at ?? []);
  const last = rejections.sort().at(-1);
  const until = last === undefined ? now : daysBefore(last, -policy.cooldown_days);
  if (until <= now || isPressing(signal)) {
    return null;
  }
  const message = `After a rejection, ${quote(signal.family)} is quiet until ${dayOf(until, timezone)}.`;
  return { reason: "cooling_down", message };
}

function wipCap({ wip: taken }: Used, { wip: { cap } }: SelectionFacts): Hold | null {
  const message = `The WIP cap of ${counted(cap, "unit")} is reached.`;
  return taken >= cap ? { reason: "wip_cap", message } : null;
}

/** Unanswered boxes use up the quota, so that they never pile up into a backlog. */
function quota(signal: Signal, used: Used, { policy }: SelectionFacts): Hold | null {
  const waiting = isPressing(signal) ? 0 : used.waiting;
  const counting = waiting === 0 ? "" : `, counting ${waiting} unanswered from earlier weeks`;
  const message = `The weekly quota of ${policy.weekly_quota} is reached${counting}.`;
  return used.this_week + waiting >= policy.weekly_quota
    ? { reason: "weekly_quota", message }
    : null;
}
