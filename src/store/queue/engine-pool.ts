import { setTimeout as sleep } from "node:timers/promises";
import type { Pool, PoolClient, QueryConfig, QueryResult } from "pg";
import type { Logger } from "pino";
import { messageOf } from "../../model/user-error.js";

const FIRST_WAIT_MS = 50;
const LONGEST_WAIT_MS = 2_000;

type OnConnect = (error: Error | undefined, client?: PoolClient, release?: () => void) => void;

/**
 * The pool as graphile-worker sees it, where a statement never fails: it waits out the outage. One
 * lost connection would otherwise end the process, or stop the engine's fetching for good. Its
 * statements are safe to repeat, and the heartbeat frees a turn that one of them leaves locked.
 */
export function enginePool(pool: Pool, log: Logger, stopping: AbortSignal): Pool {
  async function query(statement: QueryConfig): Promise<Pick<QueryResult, "rows">> {
    for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_WAIT_MS)) {
      try {
        return await pool.query(statement);
      } catch (error) {
        log.debug({ cause: messageOf(error) }, "The queue waits for the database");
      }
      if (stopping.aborted) {
        return { rows: [] };
      }
      await sleep(waitMs);
    }
  }

  /** The engine's LISTEN needs a real connection, and releases it twice if it breaks on a stop. */
  function connectListener(onConnect: OnConnect): void {
    pool.connect((error, client, release) => {
      let released = false;
      onConnect(error, client, () => {
        if (!released) {
          released = true;
          release();
        }
      });
    });
  }

  const patientClient = { query, release: (): void => undefined };
  const connect = (onConnect?: OnConnect): unknown =>
    onConnect ? connectListener(onConnect) : Promise.resolve(patientClient);
  // `runTaskList` uses nothing else of a pool.
  return { connect } as Pool;
}
