import type { TrialVerdict } from "../../model/procedure.js";
import type { EndpointResult } from "../../model/result.js";

/** By which `git bisect run` is told that a commit can't be tested. */
const SKIP_EXIT_CODE = 125;
/** A check that never passed would otherwise be tried at every commit there is. */
const MAX_BLIND_TRIALS = 32;

/** A line of commits, numbered back from 0, which fails. */
export interface Search {
  length: number;
  verdicts: ReadonlyMap<number, TrialVerdict>;
  /** Where a pass is expected. */
  hint: number | null;
}

/** A commit that passes, and the oldest one after it that fails. */
export function bracket({ verdicts }: Search): { good: number; bad: number } | null {
  const where = (wanted: TrialVerdict): number[] =>
    [...verdicts].filter(([, verdict]) => verdict === wanted).map(([index]) => index);
  const good = Math.min(...where("good"));
  const bad = Math.max(0, ...where("bad").filter((index) => index < good));
  return Number.isFinite(good) ? { good, bad } : null;
}

/** The commit to try next, or null when no trial would tell more. */
export function nextTrial(search: Search): number | null {
  const range = bracket(search);
  if (range === null) {
    return seekPass(search);
  }
  const tried = [...search.verdicts.keys()];
  return widestGap(tried.filter((index) => index >= range.bad && index <= range.good));
}

/** Goes back twice as far each time. The oldest commits may fail only for lack of the check itself. */
function seekPass({ length, verdicts, hint }: Search): number | null {
  if (hint !== null && hint < length && !verdicts.has(hint)) {
    return hint;
  }
  const deepest = Math.max(...verdicts.keys());
  if (deepest < length - 1) {
    return Math.min(Math.max(1, 2 * deepest), length - 1);
  }
  return verdicts.size < MAX_BLIND_TRIALS ? widestGap([...verdicts.keys()]) : null;
}

/** The middle of the longest stretch that has not been tried. */
function widestGap(tried: readonly number[]): number | null {
  const sorted = tried.toSorted((a, b) => a - b);
  const gaps = sorted.map((from, index) => ({ from, width: (sorted[index + 1] ?? from) - from }));
  const [widest] = gaps.filter(({ width }) => width > 1).sort((a, b) => b.width - a.width);
  return widest ? widest.from + Math.floor(widest.width / 2) : null;
}

/** `failure` is the one being traced. If that is itself a check that can't run, such commits are bad. */
export function trialVerdict(result: EndpointResult, failure: EndpointResult): TrialVerdict {
  if (result.status !== "FAIL") {
    return "good";
  }
  return cannotRun(result) && !cannotRun(failure) ? "untestable" : "bad";
}

function cannotRun({ exit_code, reasons }: EndpointResult): boolean {
  return exit_code === SKIP_EXIT_CODE || reasons.some(({ code }) => code === "not_runnable");
}
