/** Deliveries and runs that are under way, so that `settle` knows when all is quiet. */
export class Work {
  readonly #pending = new Set<Promise<void>>();
  readonly #failures: unknown[] = [];
  /** How many tasks were ever begun. */
  begun = 0;

  track(task: Promise<unknown>): void {
    this.begun += 1;
    const tracked: Promise<void> = task
      .then(
        () => undefined,
        (error: unknown) => {
          this.#failures.push(error);
        },
      )
      .finally(() => this.#pending.delete(tracked));
    this.#pending.add(tracked);
  }

  /** Waits until nothing is under way, and throws if a task failed: that is a fault of the sandbox. */
  async drained(): Promise<void> {
    while (this.#pending.size > 0) {
      await Promise.all(this.#pending);
    }
    const failures = this.#failures.splice(0);
    if (failures.length > 0) {
      throw new AggregateError(failures, `The sandbox failed: ${failures.map(String).join("; ")}`);
    }
  }
}
