import { timeBefore } from "../model/time.js";

/** The `Date` header has whole seconds and spends time in transit: less than this is no skew. */
const TOLERANCE_MS = 3_000;
const SEARCH_MARGIN_MS = 60_000;

/** Where to start a search for what was made after `moment`, although the clocks may differ. */
export function safelyBefore(moment: string): string {
  return timeBefore(moment, SEARCH_MARGIN_MS);
}

/**
 * GitHub's time. Evidence, pushes and comments are all dated by GitHub, so a server whose own
 * clock has drifted would misjudge their age.
 */
export class GitHubClock {
  #offsetMs = 0;

  now(): string {
    return new Date(Date.now() + this.#offsetMs).toISOString();
  }

  /** `sentAtMs` is this machine's time when the request left: the reply was dated after that. */
  observe(dateHeader: string | undefined, sentAtMs: number): void {
    const stated = Date.parse(dateHeader ?? "");
    if (Number.isNaN(stated)) {
      return;
    }
    const earliest = sentAtMs + this.#offsetMs - TOLERANCE_MS;
    const latest = Date.now() + this.#offsetMs + TOLERANCE_MS;
    if (stated < earliest || stated > latest) {
      this.#offsetMs = stated - Date.now();
    }
  }
}
