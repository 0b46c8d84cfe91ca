import type { FailureClass } from "../../../model/failure.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { groupBy, sortedSet } from "../../gate/order.js";
import { listOf, quote } from "../../gate/words.js";
import { flakyEndpoints } from "../../operators/flaky.js";
import { daysBefore } from "../../weekly/calendar.js";
import type { Failure, History, Neighbour } from "../history.js";
import { day, EVIDENCE_SHOWN, PLAIN } from "./parts.js";

export const REPEATED = 3;
const WEEK_DAYS = 7;

/** On a pull request these are the change's own fault, which is what the gate is for. */
const OF_THE_CHANGE: readonly FailureClass[] = ["validation_failure", "unknown"];

export function failureSignals(history: History): Signal[] {
  const flaky = new Set(flakyEndpoints(history.trials).map(({ endpoint_id }) => endpoint_id));
  const own = repeatedIn(
    history.failures.filter(({ endpoint_id }) => !flaky.has(endpoint_id)),
    history.now,
  );
  return [...own].map(([name, failures]) => {
    const ids = listOf(sortedSet(failures.map(({ endpoint_id }) => endpoint_id)).map(quote));
    const sharing = history.neighbours.filter((other) =>
      repeatedIn(other.failures, history.now).has(name),
    );
    const runs = failures.slice(-EVIDENCE_SHOWN).map(({ endpoint_id, at, pull, url }) => {
      const where = pull === null ? "the default branch" : `#${pull}`;
      return { text: `${quote(endpoint_id)} failed on ${where}, on ${day(history, at)}`, url };
    });
    return {
      ...PLAIN,
      family: "repeated_failure",
      key: `repeated_failure:${name}`,
      title: `Stop the repeated ${quote(name)} failures`,
      objective: `The cause of the ${quote(name)} failures of ${ids} is removed, and a week passes without one.`,
      next_pointer: "Read the logs of the failed runs, and write down what they have in common.",
      reasoning: `${ids} failed this way ${failures.length} times in a week.`,
      evidence: [...runs, ...sharedWith(sharing)],
      seen_at: failures.at(-1)?.at ?? history.now,
    };
  });
}

/** Each class that has lately had three incidents in a week, with one failure for each incident. */
function repeatedIn(failures: readonly Failure[], now: string): Map<string, Failure[]> {
  const incidents = new Map<string, Failure>();
  for (const failure of failures) {
    const isOwnFault = failure.pull !== null && OF_THE_CHANGE.includes(failure.class);
    if (!failure.second_try && !(isOwnFault && failure.mended)) {
      incidents.set(`${failure.class} ${isOwnFault ? failure.pull : failure.run_id}`, failure);
    }
  }
  const classes = groupBy(incidents.values(), (failure) => failure.class);
  const weeks = [...classes].map(([name, all]) => [name, lastWeekOf(all, now)] as const);
  return new Map(weeks.filter(([, { length }]) => length >= REPEATED));
}

/** The week up to the last failure, so that one which spans two analyses is seen whole. */
function lastWeekOf(failures: readonly Failure[], now: string): Failure[] {
  const last = failures.at(-1)?.at ?? now;
  const start = daysBefore(last, WEEK_DAYS);
  return last < daysBefore(now, WEEK_DAYS) ? [] : failures.filter(({ at }) => at >= start);
}

/** Of a private repository it says only that there is one: not which, how many, or what failed. */
function sharedWith(neighbours: readonly Neighbour[]): Signal["evidence"] {
  const named = neighbours.flatMap(({ name }) => (name === null ? [] : [quote(name)]));
  const places = named.length < neighbours.length ? [...named, "another repository"] : named;
  return places.length === 0
    ? []
    : [{ text: `The same class of failure repeats in ${listOf(places)}`, url: null }];
}
