import { MINUTE_MS } from "../../model/config/duration.js";
import { timeAfter } from "../../model/time.js";
import { endTurn, takeTurn } from "../../store/board/turns.js";
import type { Scope } from "../scope.js";

/** GitHub allows 80 requests that create content in a minute and 500 in an hour, comments included. */
const MAX_WRITES = 30;
/** A job that makes more calls than this is followed by a rest. */
const FREE_CALLS = 20;
/** So heavy work runs at 240 calls an hour, at most. */
const REST_PER_CALL_MS = 15_000;
const TURN_MS = 10 * MINUTE_MS;
const ITEMS_PER_CALL = 100;

/** There is more to write, but not in this job. */
export class Deferred extends Error {
  override readonly name = "Deferred";
}

/** What one job may take of the rate limits that its installation's checks depend on. */
export class Allowance {
  #writes = 0;
  #reads = 0;
  #hasTurn = false;
  #restMs = 0;

  constructor(private readonly scope: Scope) {}

  noteItemsRead(count: number): void {
    this.#reads += Math.ceil(count / ITEMS_PER_CALL);
  }

  /** Runs `write` in the installation's turn. It must call `beforeRequest`, which throws at the limit. */
  async spend<Result>(write: (beforeRequest: () => void) => Promise<Result>): Promise<Result> {
    if (!(await this.#takeTurn())) {
      throw new Deferred();
    }
    return write(() => {
      if (this.#writes >= MAX_WRITES) {
        throw new Deferred();
      }
      this.#writes += 1;
    });
  }

  /** Keeps the installation's other boards away from a limit that this one met. */
  async restFor(waitMs: number): Promise<void> {
    this.#restMs = waitMs;
    await this.#takeTurn();
  }

  /** Gives the end of the rest that follows, if one does. */
  async close(): Promise<string | null> {
    const calls = this.#writes + this.#reads;
    const restMs = Math.max(this.#restMs, calls > FREE_CALLS ? calls * REST_PER_CALL_MS : 0);
    const restUntil = restMs > 0 ? timeAfter(this.scope.now(), restMs) : null;
    if (this.#hasTurn) {
      await endTurn(this.scope.db, this.scope.repository, restUntil);
    }
    return restUntil;
  }

  async #takeTurn(): Promise<boolean> {
    const { scope } = this;
    const period = { now: scope.now(), until: timeAfter(scope.now(), TURN_MS) };
    this.#hasTurn ||= await takeTurn(scope.db, scope.repository, period);
    return this.#hasTurn;
  }
}
