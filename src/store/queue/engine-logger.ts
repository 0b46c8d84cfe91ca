import { Logger as EngineLogger } from "graphile-worker";
import type { Logger } from "pino";

/** graphile-worker's own messages. It reports each job that it runs, which is too much for info. */
export function engineLogger(log: Logger): EngineLogger {
  return new EngineLogger(() => (level: string, message: string) => {
    const isTrouble = level === "error" || level === "warning";
    log[isTrouble ? "warn" : "trace"]({ detail: message }, "The queue's engine reports");
  });
}
