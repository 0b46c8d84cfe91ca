import { setTimeout as sleep } from "node:timers/promises";
import { type JobHelpers, runTaskList } from "graphile-worker";
import { messageOf } from "../../model/user-error.js";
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

interface Engine extends Worker {
  ended: Promise<void>;
}

export async function startWorker(database: Database, options: WorkerOptions): Promise<Worker> {
  database.pool.options.max += options.concurrency * CONNECTIONS_PER_JOB;
  let engine = await startEngine(database, options);
  let stopped = false;

  /** graphile-worker shuts itself down when the database stays away for some minutes. */
  async function keepRunning(): Promise<void> {
    await engine.ended;
    while (!stopped) {
      try {
        engine = await startEngine(database, options);
        await (stopped ? engine.stop() : engine.ended);
      } catch (error) {
        options.log.warn({ cause: messageOf(error) }, "The worker cannot start again yet");
        await sleep(POLL_MS);
      }
    }
  }

  const running = keepRunning();
  return {
    async stop(): Promise<void> {
      stopped = true;
      await engine.stop();
      await running;
    },
  };
}

async function startEngine({ db, pool }: Database, options: WorkerOptions): Promise<Engine> {
  const { concurrency, log } = options;
  const activeTurns = new Set<string>();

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
    if (!engine._shuttingDown) {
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
  const engineEnded = engine.promise.catch((error: unknown) => {
    log.error({ err: error }, "The worker stopped badly");
  });

  const heartbeat = await startHeartbeat({ pool, log, workerId: engine.id, activeTurns })
    .finally(() => allowWork(null))
    .catch(async (error: unknown) => {
      await engine.gracefulShutdown();
      throw error;
    });

  const ended = engineEnded.then(() => heartbeat.stop());
  return {
    ended,
    stop(): Promise<void> {
      if (!engine._shuttingDown) {
        void engine.gracefulShutdown();
      }
      return ended;
    },
  };
}
