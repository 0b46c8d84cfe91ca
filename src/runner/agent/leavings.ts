import { closeSync, lstatSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { AGENT_RESULT_PATH } from "../../model/config/paths.js";
import { megabytes } from "../../model/limits.js";
import { decodeLeniently } from "../../model/text.js";

/** Far more than a card or a pull request can show. */
export const RESULT_BYTES = 256 * 1024;
const TAIL_BYTES = 256 * 1024;

const DOLLARS = /^\$?(?<amount>\d{1,9}(?:\.\d{0,20})?(?:e-\d{1,2})?|\.\d{1,20})$/i;

/** A result is never cut short, since that could change what it asks for. */
export function readResultFile(root: string): { text: string | null; problem: string | null } {
  const file = join(root, AGENT_RESULT_PATH);
  const bytes = sizeOf(file);
  if (bytes !== null && bytes > RESULT_BYTES) {
    const problem = `${AGENT_RESULT_PATH} is over the limit of ${megabytes(RESULT_BYTES)}.`;
    return { text: null, problem };
  }
  return { text: bytes === null ? null : decodeLeniently(readFileSync(file)), problem: null };
}

/** The last line of the file that a team's own command may write. Anything but a number is unknown. */
export function readCost(file: string): number | null {
  const lastLine = decodeLeniently(readTail(file)).trim().split("\n").at(-1) ?? "";
  const amount = DOLLARS.exec(lastLine.trim())?.groups?.amount;
  return amount === undefined ? null : Number(amount);
}

/** Whole lines only, so that no half of a key is left at the start. */
export function readTail(file: string): Buffer {
  const bytes = sizeOf(file) ?? 0;
  const tail = Buffer.alloc(Math.min(bytes, TAIL_BYTES));
  if (bytes > 0) {
    const descriptor = openSync(file, "r");
    readSync(descriptor, tail, 0, tail.length, bytes - tail.length);
    closeSync(descriptor);
  }
  return bytes > tail.length ? tail.subarray(tail.indexOf("\n") + 1 || tail.length) : tail;
}

/** Null for all but a plain file that can be read: a link could lead anywhere on the runner. */
function sizeOf(file: string): number | null {
  try {
    const stats = lstatSync(file);
    return stats.isFile() && (stats.mode & 0o400) !== 0 ? stats.size : null;
  } catch {
    return null;
  }
}
