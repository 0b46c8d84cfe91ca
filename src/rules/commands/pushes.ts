import type { Push } from "../../model/thread.js";

/** The pushes that led to `head`, oldest first, as far back as they are known without a gap. */
export function chainTo(head: string, pushes: readonly Push[]): Push[] {
  const unused = pushes.toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at));
  const chain: Push[] = [];
  for (let commit: string | null = head; commit !== null; ) {
    const wanted: string = commit;
    const index = unused.findLastIndex((push) => push.after === wanted);
    const push: Push | undefined = index === -1 ? undefined : unused.splice(index, 1)[0];
    if (push === undefined) {
      break;
    }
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
  opened_at: string;
  /** A head that the App saw before the command existed. It settles a tie within one second. */
  seen_head: string | null;
}

/** The head that was current at that moment, or null when that can't be proven. */
export function headAt(chain: readonly Push[], moment: Moment): string | null {
  const isAfterOpening = (push: Push): boolean => push.at > moment.opened_at;
  const current = chain.findLast((push) => push.at <= moment.at);
  if (current === undefined) {
    return null;
  }
  const isTie = current.at === moment.at && current.before !== null;
  if (isTie && (isAfterOpening(current) || moment.seen_head !== null)) {
    return moment.seen_head === current.after ? current.after : null;
  }
  return current.after;
}

/** The pushes so shortly before that moment that its writer may not have seen them. */
export function unsettledPushes(
  chain: readonly Push[],
  moment: Moment,
  settleSeconds: number,
): Push[] {
  const settledBefore = Date.parse(moment.at) - settleSeconds * 1000;
  // Before the pull request was opened, nobody could have been reading an older head on it.
  return chain.filter(
    (push) =>
      push.at > moment.opened_at && push.at <= moment.at && Date.parse(push.at) > settledBefore,
  );
}
