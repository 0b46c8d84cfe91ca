import { MINUTE_MS } from "../../model/config/duration.js";

export interface Timebox {
  /** Aborts when the time has passed or the run is interrupted. */
  signal: AbortSignal;
  /** Which of the two it was. */
  ending(): "timed_out" | "interrupted";
  clear(): void;
}

export function startTimebox(minutes: number, interruption: AbortSignal): Timebox {
  const controller = new AbortController();
  const longestTimer = 2 ** 31 - 1;
  const timer = setTimeout(() => controller.abort(), Math.min(minutes * MINUTE_MS, longestTimer));
  return {
    signal: AbortSignal.any([controller.signal, interruption]),
    ending: () => (controller.signal.aborted ? "timed_out" : "interrupted"),
    clear: () => clearTimeout(timer),
  };
}

/** Runs `work` with a signal that aborts on Ctrl-C or a cancelled job, so that it can tidy up. */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const name of signals) {
    process.on(name, interrupt);
  }
  try {
    return await work(controller.signal);
  } finally {
    for (const name of signals) {
      process.off(name, interrupt);
    }
  }
}
