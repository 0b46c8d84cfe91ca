import { once } from "node:events";
import { createReadStream } from "node:fs";
import { megabytes } from "../model/limits.js";
import { encodingOf } from "../model/text.js";
import { messageOf, UserError } from "../model/user-error.js";

const LONGEST_LINE = 128 * 1024 * 1024;
/** Enough to tell the encoding by. */
const SAMPLE_BYTES = 64;

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file; check the path",
  EISDIR: "it is a folder; name the file itself",
};

/** A file's bytes, or standard input's for `-`. */
export async function* readBytes(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* file === "-" ? process.stdin : createReadStream(file);
  } catch (error) {
    const code = error instanceof Error && "code" in error ? String(error.code) : "";
    throw new UserError(`Can't read ${file}: ${READ_FAULTS[code] ?? messageOf(error)}.`);
  }
}

/** Lines of UTF-8 or UTF-16, with or without a byte order mark, ended by LF or CRLF. */
export async function* linesOf(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let unfinished = "";
  for await (const text of decode(bytes)) {
    const [first = "", ...others] = text.split("\n");
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? "";
    if (unfinished.length > LONGEST_LINE) {
      throw new UserError(
        `A line is over the limit of ${megabytes(LONGEST_LINE)}. Check the file.`,
      );
    }
    yield* lines.map((line) => line.trimEnd());
  }
  if (unfinished !== "") {
    yield unfinished.trimEnd();
  }
}

/** Writes to standard output no faster than it is read, and stops if its reader goes away. */
export async function printAll(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) {
    if (!process.stdout.write(piece) && !(await once(process.stdout, "drain").catch(() => null))) {
      return;
    }
  }
}

async function* decode(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let start = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    start = Buffer.concat([start, chunk]);
    if (start.length >= SAMPLE_BYTES) {
      decoder = decoderFor(start);
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : decoderFor(start).decode(start);
}

function decoderFor(start: Uint8Array): InstanceType<typeof TextDecoder> {
  if (start[0] === 0x1f && start[1] === 0x8b) {
    throw new UserError("The file is compressed. Unpack it first, or pipe `gunzip -c` to `-`.");
  }
  return new TextDecoder(encodingOf(start));
}
