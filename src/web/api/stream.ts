import type { Logger } from "pino";

/**
 * A reply's body that does no work until it is read, and lets go of what it holds, such as a
 * transaction, when the caller leaves.
 */
export function streamOf(
  pieces: AsyncIterable<string>,
  callerLeft: AbortSignal,
  log: Logger,
): ReadableStream<Uint8Array> {
  const iterator = pieces[Symbol.asyncIterator]();
  async function stop(): Promise<void> {
    await iterator.return?.().catch((error: unknown) => log.warn({ err: error }, "A reply broke"));
  }
  callerLeft.addEventListener("abort", stop);
  return new ReadableStream(
    {
      async pull(controller): Promise<void> {
        const next = callerLeft.aborted ? null : await iterator.next();
        if (next === null || next.done) {
          controller.close();
        } else {
          controller.enqueue(Buffer.from(next.value));
        }
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  );
}

/** Unless told that it is chunked, the adapter ends a reply that fails early as if it were whole. */
export const CHUNKED = { "transfer-encoding": "chunked" };
