import { EventEmitter } from "node:events";
import { type JobHelpers, runTaskList, type WorkerEvents } from "graphile-worker";
import type { Database } from "../database.js";
import { engineLogger } from "./engine-logger.js";
import { type HeartbeatOptions, startHeartbeat } from "./heartbeat.js";
import { type JobOptions, runTurn } from "./run-turn.js";
import { TASK, turnSchema } from "./turns.js";

const POLL_MS = 1_000;

export interface WorkerOptions extends JobOptions {
  concurrency: number;
}

/** One life of graphile-worker's pool, with its heartbeat. */
export interface Engine {
  id: string;
  ended: Promise<void>;
  stop(): Promise<void>;
}

export async function startEngine(
  { db, pool }: Database,
  options: WorkerOptions,
  isSurelyDead: HeartbeatOptions["isSurelyDead"],
): Promise<Engine> {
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
    if (!workers._shuttingDown) {
      workers.nudge(1);
    }
  }

  function shutDown(): void {
    if (!workers._shuttingDown) {
      void workers.gracefulShutdown();
    }
  }

  let allowWork: (noFlags: null) => void = () => undefined;
  const workAllowed = new Promise<null>((resolve) => {
    allowWork = resolve;
  });
  const workers = runTaskList(
    {
      concurrency,
      events: onFailedFirstFetch(shutDown),
      logger: engineLogger(log),
      noHandleSignals: true,
      pollInterval: POLL_MS,
      // Awaited before each fetch. A turn taken before the heartbeat starts would look abandoned.
      forbiddenFlags: () => workAllowed,
      // Without batching, a database error there is an unhandled rejection and ends the process.
      preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    },
    { [TASK]: task },
    pool,
  );
  const workersEnded = workers.promise.catch((error: unknown) => {
    log.warn({ err: error }, "The queue's engine stopped on an error");
  });

  try {
    const workerId = workers.id;
    const heartbeat = await startHeartbeat({ pool, log, workerId, activeTurns, isSurelyDead });
    const ended = workersEnded.then(() => heartbeat.stop());
    return {
      id: workerId,
      ended,
      stop(): Promise<void> {
        shutDown();
        return ended;
      },
    };
  } catch (error) {
    shutDown();
    throw error;
  } finally {
    allowWork(null);
  }
}

/** graphile-worker caches a failure of its first fetch, and would never fetch again. */
function onFailedFirstFetch(react: () => void): WorkerEvents {
  const events: WorkerEvents = new EventEmitter();
  events.once("worker:getJob:error", react);
  events.once("worker:getJob:empty", () => events.off("worker:getJob:error", react));
  events.once("job:start", () => events.off("worker:getJob:error", react));
  return events;
}
