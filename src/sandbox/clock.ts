/** GitHub's time: real time plus however far it has been moved on. */
export class Clock {
  #offsetMs = 0;

  now(): Date {
    return new Date(Date.now() + this.#offsetMs);
  }

  /** GitHub's timestamps have whole seconds only. */
  timestamp(): string {
    return toTimestamp(this.now());
  }

  advance(seconds: number): void {
    this.#offsetMs += seconds * 1000;
  }
}

export function toTimestamp(date: Date): string {
  return `${date.toISOString().slice(0, 19)}Z`;
}
