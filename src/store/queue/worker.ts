import { type JobHelpers, runTaskList } from "graphile-worker";
import type { Database } from "../database.js";
import { engineLogger } from "./engine-logger.js";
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

export async function startWorker(database: Database, options: WorkerOptions): Promise<Worker> {
  const { db, pool } = database;
  const { concurrency, log } = options;
  const activeTurns = new Set<string>();
  let stopping: Promise<void> | undefined;
  pool.options.max += concurrency * CONNECTIONS_PER_JOB;

  async function task(payload: unknown, { job }: JobHelpers): Promise<void> {
    activeTurns.add(job.id);
    try {
      const waitMs = await runTurn(db, turnSchema.parse(payload), options);
      if (waitMs !== null && waitMs < POLL_MS) {
        setTimeout(lookForWork, waitMs).unref();
      }
    } finally {
      activeTurns.delete(job.id);
    }
  }

  function lookForWork(): void {
    if (!stopping) {
      engine.nudge(1);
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
      // Only the batched path retries when the database is away. The other ends the process.
      preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    },
    { [TASK]: task },
    pool,
  );
  engine.promise.catch((error: unknown) => log.error({ err: error }, "The worker stopped badly"));

  const heartbeat = await startHeartbeat({ pool, log, workerId: engine.id, activeTurns })
    .finally(() => allowWork(null))
    .catch(async (error: unknown) => {
      await engine.gracefulShutdown();
      throw error;
    });

  async function stop(): Promise<void> {
    try {
      await engine.gracefulShutdown();
    } finally {
      await heartbeat.stop();
    }
  }

  return {
    stop(): Promise<void> {
      stopping ??= stop();
      return stopping;
    },
  };
}
