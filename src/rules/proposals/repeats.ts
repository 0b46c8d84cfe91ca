import { type Hold, isOpen, type Signal } from "../../model/proposals/proposal.js";
import type { Earlier, SelectionFacts } from "../../model/proposals/selection.js";
import { dayOf } from "../frontier/days.js";
import { quote } from "../gate/words.js";
import { daysBetween } from "../weekly/calendar.js";
import { ACCEPTANCE_DAYS } from "./acceptance.js";
import { isFreelyWorded, jaccard, SIMILAR, titleWords, wordingOf } from "./similarity.js";

/** The time that a finished unit has to show in the evidence. */
const SETTLING_DAYS = 14;

interface Worded {
  words: ReadonlySet<string>;
}

/** What a signal could repeat. */
export interface Known {
  proposals: (Earlier & Worded)[];
  units: ({ number: number } & Worded)[];
}

export function knownFrom(earlier: readonly Earlier[], units: SelectionFacts["open_units"]): Known {
  return {
    proposals: earlier.map((proposal) => ({ ...proposal, words: titleWords(proposal.wording) })),
    units: units.map(({ number, title }) => ({ number, words: titleWords(title) })),
  };
}

/** The newest proposal of the same key that still keeps this signal from being made again. */
export function predecessorOf(
  signal: Signal,
  earlier: readonly Earlier[],
  now: string,
): Earlier | undefined {
  return earlier.findLast((each) => each.key === signal.key && stillStands(each, signal, now));
}

/** Why a signal with a key of its own is the same thing in other words. */
export function likenessOf(signal: Signal, known: Known, facts: SelectionFacts): Hold | null {
  if (facts.open_elsewhere.includes(signal.key)) {
    return { reason: "repeats_open", message: "The same finding is open in another repository." };
  }
  if (signal.family === "scheduled") {
    return null;
  }
  const own = titleWords(wordingOf(signal));
  const isLike = ({ words }: Worded): boolean => jaccard(own, words) >= SIMILAR;
  const twin = known.proposals.findLast((each) => mayBeReworded(signal, each) && isLike(each));
  if (twin !== undefined) {
    return repeatOf(twin, facts.timezone);
  }
  // The unit that stale work is about may well share its words.
  const unit = signal.family === "stale_work" ? undefined : known.units.find(isLike);
  return unit
    ? { reason: "repeats_open", message: `It repeats the open unit #${unit.number}.` }
    : null;
}

export function repeatOf({ id, state, unit, decided_at }: Earlier, timezone: string): Hold {
  const which = `It repeats ${unit === null ? quote(id) : `#${unit}`}, which`;
  const when = decided_at === null ? "" : ` on ${dayOf(decided_at, timezone)}`;
  switch (state) {
    case "rejected":
      return { reason: "repeats_rejected", message: `${which} was rejected${when}.` };
    case "expired":
      return { reason: "repeats_expired", message: `${which} expired${when}.` };
    case "done":
      return { reason: "repeats_done", message: `${which} was done${when}.` };
    default:
      return { reason: "repeats_open", message: `${which} is open.` };
  }
}

function stillStands(earlier: Earlier, { family, seen_at }: Signal, now: string): boolean {
  const { state, decided_at } = earlier;
  if (isOpen(earlier) || state === "withdrawn" || decided_at === null) {
    return isOpen(earlier);
  }
  const hasNewEvidence = seen_at > decided_at;
  if (family === "scheduled") {
    return !hasNewEvidence;
  }
  const days = daysBetween(decided_at, now);
  if (state === "done") {
    return !hasNewEvidence || days < SETTLING_DAYS;
  }
  return state === "rejected" || days < ACCEPTANCE_DAYS;
}

/**
 * Two titles that the App wrote share their words by design, and their keys tell them apart. So do
 * the fingerprints of two errors, until a person has said that they want no such thing.
 */
function mayBeReworded({ family }: Signal, earlier: Earlier): boolean {
  if (!isFreelyWorded(family) && !isFreelyWorded(earlier.family)) {
    return false;
  }
  const areErrors = family === "runtime_error" && earlier.family === family;
  return earlier.state === "rejected" || (isOpen(earlier) && !areErrors);
}
