import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../model/user-error.js";
import type { Database } from "../database.js";
import { startEngine, type WorkerOptions } from "./engine.js";

const RESTART_MS = 500;
/** Two nested locks and a query. */
const CONNECTIONS_PER_JOB = 3;

export interface Worker {
  /** Takes no more jobs, and resolves when those in hand are done. */
  stop(): Promise<void>;
}

export async function startWorker(database: Database, options: WorkerOptions): Promise<Worker> {
  database.pool.options.max += options.concurrency * CONNECTIONS_PER_JOB;
  let engine = await startEngine(database, options, () => true);
  let stopped = false;

  /** graphile-worker shuts itself down when the database fails as it gives a turn back. */
  async function keepRunning(): Promise<void> {
    await engine.ended;
    while (!stopped) {
      const formerId = engine.id;
      try {
        // After an outage, other workers may be alive and not yet back.
        engine = await startEngine(database, options, (id) => id === formerId);
        await (stopped ? engine.stop() : engine.ended);
      } catch (error) {
        options.log.warn({ cause: messageOf(error) }, "The worker cannot start again yet");
        await sleep(RESTART_MS);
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
