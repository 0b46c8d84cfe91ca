import { fstatSync, readSync } from "node:fs";
import { megabytes } from "../../model/limits.js";
import { decodeLeniently } from "../../model/text.js";
import { UserError } from "../../model/user-error.js";

const MOST_BYTES = 10 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
const PATIENCE_MS = 5_000;
const OPEN_BRACE = 0x7b;

/** All of standard input. Throws a UserError if it is too long, or does not end. */
export function readInput(): string {
  stopBlocking();
  const giveUpAt = Date.now() + PATIENCE_MS;
  const chunks: Buffer[] = [];
  let size = 0;
  for (let chunk = readChunk(); chunk?.length !== 0; chunk = readChunk()) {
    if (chunk === null) {
      if (Date.now() > giveUpAt) {
        throw new UserError(`The hook's input did not end within ${PATIENCE_MS / 1000} seconds.`);
      }
      pause();
      continue;
    }
    size += chunk.length;
    // The rest is still read, so that the host's write does not fail.
    if (size <= MOST_BYTES) {
      chunks.push(chunk);
    }
  }
  if (size > MOST_BYTES) {
    throw new UserError(
      `The hook's input is over the limit of ${megabytes(MOST_BYTES)} for a call.`,
    );
  }
  const bytes = Buffer.concat(chunks);
  return bytes[0] === OPEN_BRACE && bytes[1] !== 0 ? bytes.toString() : decodeLeniently(bytes);
}

/** Empty at the end, and null while nothing has arrived. */
function readChunk(): Buffer | null {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  return unlessBusy(() => chunk.subarray(0, readSync(0, chunk)));
}

/** Null when a stream that does not block is not ready. */
export function unlessBusy<Result>(use: () => Result): Result | null {
  try {
    return use();
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "EAGAIN") {
      return null;
    }
    throw error;
  }
}

export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/**
 * No deadline can interrupt a read that blocks. Opening the pipe as Node does ends the blocking, and
 * its binding does that without loading all of `node:net`, as `process.stdin` would.
 */
function stopBlocking(): void {
  const stats = fstatSync(0);
  if (!stats.isFIFO() && !stats.isSocket()) {
    return;
  }
  try {
    const { Pipe, constants } = Reflect.get(process, "binding")("pipe_wrap");
    new Pipe(constants.SOCKET).open(0);
  } catch {
    process.stdin.pause();
  }
}
