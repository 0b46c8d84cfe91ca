import type { Push } from "../../model/thread.js";

/** A force push and the timeline's note of it are dated apart, by a moment at most. */
const TIMELINE_LAG_MS = 3_000;

/**
 * The pushes that led to `head`, oldest first, as far back as they are known without a gap.
 * A branch can leave a commit and come back to it, so links that fit are not proof enough: the
 * other known pushes, and the time of the last force push, must not tell of a trip that is missing.
 */
export function chainTo(
  head: string,
  pushes: readonly Push[],
  forcePushedAt: string | null = null,
): Push[] {
  const chain = linksTo(head, pushes);
  const last = chain.at(-1);
  if (last && forcePushedAt && Date.parse(forcePushedAt) > Date.parse(last.at) + TIMELINE_LAG_MS) {
    return [];
  }
  const strays = pushes.filter((push) => !chain.includes(push));
  const gap = chain.findLastIndex((push) =>
    strays.some(({ at, before }) => at > push.at || (at === push.at && before === push.after)),
  );
  return chain.slice(gap + 1);
}

function linksTo(head: string, pushes: readonly Push[]): Push[] {
  const unused = pushes.toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at));
  const chain: Push[] = [];
  for (let commit: string | null = head; commit !== null; ) {
    const wanted: string = commit;
    const index = unused.findLastIndex((push) => push.after === wanted);
    const push: Push | undefined = unused[index];
    if (push === undefined) {
      break;
    }
    unused.splice(index, 1);
    chain.unshift(push);
    commit = push.before;
  }
  return chain;
}

/** Whether a chain reaches back to where the branch began. */
export function isWhole(chain: readonly Push[]): boolean {
  return chain[0]?.before === null;
}

export interface Moment {
  /** When the command was written, by GitHub's clock, which counts in whole seconds. */
  at: string;
  /** When the pull request was opened, and with which head if that webhook came. */
  opening: { at: string; head: string | null };
  /** A head that the App saw before the command existed. It settles a tie within one second. */
  seen_head: string | null;
}

/** The head that was current at that moment, or null when that can't be proven. */
export function headAt(chain: readonly Push[], moment: Moment): string | null {
  const current = chain.findLast((push) => push.at <= moment.at);
  if (current === undefined) {
    return null;
  }
  const isTie = current.at === moment.at && sinceOpening(chain, moment).includes(current);
  return isTie && moment.seen_head !== current.after ? null : current.after;
}

/** The pushes so shortly before that moment that its writer may not have seen them. */
export function unsettledPushes(
  chain: readonly Push[],
  moment: Moment,
  settleSeconds: number,
): Push[] {
  const settledBefore = Date.parse(moment.at) - settleSeconds * 1000;
  return sinceOpening(chain, moment).filter(
    (push) => push.at <= moment.at && Date.parse(push.at) > settledBefore,
  );
}

/** Only these replaced a head that someone could have been reading on the pull request. */
function sinceOpening(chain: readonly Push[], { opening }: Moment): Push[] {
  const first = chain.findLastIndex((push) => push.after === opening.head && push.at <= opening.at);
  const later = first === -1 ? chain.filter(({ at }) => at >= opening.at) : chain.slice(first + 1);
  return later.filter((push) => push.before !== null);
}
