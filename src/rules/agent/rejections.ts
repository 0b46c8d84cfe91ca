import { wordsOf } from "../fields/answers.js";

const MOST_SHOWN = 5;
/** The share of their words that two reasons must have in common to be one. */
const ALIKE = 0.5;

export interface Rejection {
  pull: number;
  reason: string;
}

export interface RecurringReason {
  reason: string;
  pulls: number;
}

/** The reasons for `/reject` that were given on two pull requests or more, commonest first. */
export function recurringReasons(newestFirst: readonly Rejection[]): RecurringReason[] {
  const groups: { reason: string; words: Set<string>; pulls: Set<number> }[] = [];
  for (const { pull, reason } of newestFirst) {
    const words = new Set(wordsOf(reason).split(" ").filter(Boolean));
    const group = groups.find((each) => likeness(each.words, words) >= ALIKE);
    if (group === undefined) {
      groups.push({ reason, words, pulls: new Set([pull]) });
    } else {
      group.pulls.add(pull);
    }
  }
  return groups
    .map(({ reason, pulls }) => ({ reason, pulls: pulls.size }))
    .filter(({ pulls }) => pulls >= 2)
    .sort((a, b) => b.pulls - a.pulls)
    .slice(0, MOST_SHOWN);
}

function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
