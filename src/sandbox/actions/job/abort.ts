const LONGEST_JOB_MINUTES = 360;
/** How long GitHub lets `always()` steps go on after a cancellation. */
const WIND_DOWN_MS = 5 * 60_000;

/** Aborts `controller` when `timeout-minutes` have passed. Returns the way to call that off. */
export function abortAfter(
  controller: AbortController,
  timeoutMinutes: string,
  what: "job" | "step",
): () => void {
  const minutes = Math.min(Number(timeoutMinutes || LONGEST_JOB_MINUTES), LONGEST_JOB_MINUTES);
  if (!(minutes > 0)) {
    throw new Error(`timeout-minutes must be a number above 0, not '${timeoutMinutes}'.`);
  }
  const reason = new Error(
    `The ${what} has exceeded the maximum execution time of ${minutes} minutes.`,
  );
  const timer = setTimeout(() => controller.abort(reason), minutes * 60_000);
  return () => clearTimeout(timer);
}

/** Calls `listener` on abort, at once if that has happened. Returns the way to stop listening. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) {
    listener();
  }
  signal.addEventListener("abort", listener);
  return () => signal.removeEventListener("abort", listener);
}

/** A job's two ways of stopping: asked to, and outright. */
export interface JobStop {
  cancel: AbortController;
  kill: AbortController;
  release(): void;
}

export function jobStop(cancelled: AbortSignal, killed: AbortSignal): JobStop {
  const cancel = new AbortController();
  const kill = new AbortController();
  let windDown: NodeJS.Timeout | undefined;
  onAbort(cancel.signal, () => {
    windDown = setTimeout(() => kill.abort(cancel.signal.reason), WIND_DOWN_MS);
  });
  const stopListening = [
    onAbort(cancelled, () => cancel.abort(cancelled.reason)),
    onAbort(killed, () => kill.abort(killed.reason)),
  ];
  function release(): void {
    clearTimeout(windDown);
    for (const stop of stopListening) {
      stop();
    }
  }
  return { cancel, kill, release };
}
