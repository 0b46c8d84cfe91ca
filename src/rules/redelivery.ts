import { MINUTE_MS } from "../model/config/duration.js";
import type { DeliveryAttempt } from "../model/delivery.js";
import { timeBefore } from "../model/time.js";

/** GitHub allows about 180 writes a minute to one route. */
const MOST_AT_ONCE = 100;
/** An attempt is logged when it ends, so each look reaches a little into the last one. */
const OVERLAP_MS = 2 * MINUTE_MS;
/** The App's own refusals: a bad signature or payload, and a body past the limit. */
const REFUSALS = [400, 413];

export interface RedeliveryPlan {
  ids: string[];
  /** Where the next look at the log must start. Null leaves that as it is. */
  resume_at: string | null;
  more: boolean;
}

/** Which webhooks to ask for again, oldest first. `attempts` are newest first. */
export function planRedelivery(attempts: readonly DeliveryAttempt[]): RedeliveryPlan {
  const [newest] = attempts;
  const settled = new Set(attempts.filter(isFinal).map(({ guid }) => guid));
  const failed = attempts.filter(({ guid }) => !settled.has(guid)).toReversed();
  const owed = [...new Map(failed.map((attempt) => [attempt.guid, attempt])).values()];

  // While even redeliveries fail, one is enough to find out when the App can be reached again.
  const isUnreachable = newest?.redelivery === true && !settled.has(newest.guid);
  const asked = owed.slice(0, isUnreachable ? 1 : MOST_AT_ONCE);
  // A redelivery that fails is logged anew, so only those left over hold the place.
  const earliest = owed.slice(asked.length).reduce(older, newest);
  return {
    ids: asked.map(({ id }) => id),
    resume_at: earliest ? timeBefore(earliest.delivered_at, OVERLAP_MS) : null,
    more: asked.length < owed.length,
  };
}

/** It arrived, or the App refused it a second time. */
function isFinal({ status_code, redelivery }: DeliveryAttempt): boolean {
  return (
    (status_code >= 200 && status_code < 300) || (redelivery && REFUSALS.includes(status_code))
  );
}

function older(left: DeliveryAttempt | undefined, right: DeliveryAttempt): DeliveryAttempt {
  return left && left.delivered_at <= right.delivered_at ? left : right;
}
