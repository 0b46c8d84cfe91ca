/**
 * Thrown by a job that met a rate limit. Its installation's jobs wait for `delayMs`, those of other
 * installations go on, and the attempt is not counted.
 */
export class RetryLater extends Error {
  override readonly name = "RetryLater";

  constructor(readonly delayMs: number) {
    super(`Rate limited for ${delayMs} ms.`);
  }
}
