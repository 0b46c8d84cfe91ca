import { onAbort } from "../job/abort.js";

/** Keeps the number of jobs that run at once within what one machine bears. */
export class RunnerPool {
  #idle: number;
  readonly #waiting = new Set<(admitted: boolean) => void>();

  constructor(size: number) {
    this.#idle = size;
  }

  /** Does `work` when a runner is idle. Null if `signal` aborts before that. */
  async use<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T | null> {
    if (signal.aborted) {
      return null;
    }
    if (this.#idle > 0) {
      this.#idle -= 1;
    } else if (!(await this.#wait(signal))) {
      return null;
    }
    try {
      return await work();
    } finally {
      this.#release();
    }
  }

  #wait(signal: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      this.#waiting.add(resolve);
      onAbort(signal, () => {
        this.#waiting.delete(resolve);
        resolve(false);
      });
    });
  }

  #release(): void {
    const [next] = this.#waiting;
    if (next === undefined) {
      this.#idle += 1;
    } else {
      this.#waiting.delete(next);
      next(true);
    }
  }
}
