import { type JobHelpers, runTaskList } from "graphile-worker";
import type { Database } from "../database.js";
import { engineLogger } from "./engine-logger.js";
import { enginePool } from "./engine-pool.js";
import { startHeartbeat } from "./heartbeat.js";
import { type JobOptions, runTurn } from "./run-turn.js";
import { TASK, turnSchema } from "./turns.js";

const POLL_MS = 1_000;
/** Two nested locks and a query. */
const CONNECTIONS_PER_JOB = 3;

export interface WorkerOptions extends JobOptions {
  concurrency: number;
}

export interface Worker {
  /** Takes no more jobs, and resolves when those in hand are done. */
  stop(): Promise<void>;
}

export async function startWorker({ db, pool }: Database, options: WorkerOptions): Promise<Worker> {
  const { concurrency, log } = options;
  const activeTurns = new Set<string>();
  const stopping = new AbortController();
  pool.options.max += concurrency * CONNECTIONS_PER_JOB;

  async function task(payload: unknown, { job }: JobHelpers): Promise<void> {
    activeTurns.add(job.id);
    try {
      const waitMs = await runTurn(db, turnSchema.parse(payload), options);
      if (waitMs !== null && waitMs < POLL_MS) {
        setTimeout(() => stopping.signal.aborted || engine.nudge(1), waitMs).unref();
      }
    } finally {
      activeTurns.delete(job.id);
    }
  }

  let allowWork: (noFlags: null) => void = () => undefined;
  const workAllowed = new Promise<null>((resolve) => {
    allowWork = resolve;
  });
  const engine = runTaskList(
    {
      concurrency,
      logger: engineLogger(log),
      noHandleSignals: true,
      pollInterval: POLL_MS,
      // Awaited before each fetch. A turn taken before the heartbeat starts would look abandoned.
      forbiddenFlags: () => workAllowed,
    },
    { [TASK]: task },
    enginePool(pool, log, stopping.signal),
  );
  stopping.signal.addEventListener("abort", () => void engine.gracefulShutdown());

  try {
    const heartbeat = await startHeartbeat({ pool, log, workerId: engine.id, activeTurns });
    const stopped = engine.promise.finally(() => heartbeat.stop());
    return {
      stop(): Promise<void> {
        stopping.abort();
        return stopped;
      },
    };
  } catch (error) {
    stopping.abort();
    throw error;
  } finally {
    allowWork(null);
  }
}
