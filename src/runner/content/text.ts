import { isAscii } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { LIMITS, megabytes } from "../../model/limits.js";
import { encodingOf } from "../../model/text.js";
import { utf32DecoderFor } from "./utf32.js";

const CHUNK_BYTES = 64 * 1024;

/** A tool that takes a file's mark for text saves it behind its own, whole or as three letters. */
const BYTE_ORDER_MARKS = /^(?:\ufeff|ï»¿)+/;

/** The most that is ever held in memory at once: one JSON document, line or row. */
export const LARGEST_VALUE = LIMITS.artifactZippedBytes;

/** The cause, where a command's whole output was saved as its report. */
export const STRAY_OUTPUT =
  "it starts with other output; have the tool write the file, or use `npm run --silent`";

/** A file can't be measured. The message follows the file's name in a sentence. */
export class Unreadable extends Error {}

/** A file's text in pieces, with no byte order mark: UTF-8, 16 or 32, or what Excel calls ANSI. */
export function* textChunks(file: string): Generator<string> {
  const descriptor = openSync(file, "r");
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    let chunk = buffer.subarray(0, readSync(descriptor, buffer));
    const decode = utf32DecoderFor(chunk) ?? decoderFor(chunk);
    for (let isFirst = true; chunk.length > 0; isFirst = false) {
      yield isFirst ? decode(chunk).replace(BYTE_ORDER_MARKS, "") : decode(chunk);
      chunk = buffer.subarray(0, readSync(descriptor, buffer));
    }
  } finally {
    closeSync(descriptor);
  }
}

export function firstChunk(file: string): string {
  const [first = ""] = textChunks(file);
  return first;
}

/** A line ends in LF, CRLF or CR. */
export function* textLines(file: string): Generator<string> {
  let open = "";
  let afterReturn = false;
  for (const chunk of textChunks(file)) {
    const text: string = afterReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    afterReturn = text.endsWith("\r");
    const [first = "", ...others] = text.includes("\r") ? text.split(/\r\n?|\n/) : text.split("\n");
    open = withinLimit(open + first);
    for (const line of others) {
      yield open;
      open = line;
    }
  }
  yield open;
}

export function withinLimit(value: string): string {
  if (value.length > LARGEST_VALUE) {
    throw new Unreadable(`has a row larger than the limit of ${megabytes(LARGEST_VALUE)}`);
  }
  return value;
}

/** Finds texts in a stream of pieces, across their boundaries and with any line ending. */
export class TextSearch {
  readonly found = new Set<string>();
  private readonly overlap: number;
  private window = "";

  constructor(private readonly texts: readonly string[]) {
    this.overlap = Math.max(0, ...texts.map(({ length }) => length)) + 1;
  }

  get isDone(): boolean {
    return this.texts.every((text) => this.found.has(text));
  }

  push(piece: string): void {
    this.window = (this.window.slice(-this.overlap) + piece).replaceAll("\r\n", "\n");
    // A carriage return stays in the window, since its line feed may be in the next piece.
    const lines = this.window.replaceAll("\r", "\n");
    for (const text of this.texts) {
      if (lines.includes(text.replace(/\r\n?/g, "\n"))) {
        this.found.add(text);
      }
    }
  }

  /** So that no text is found half in one file and half in the next. */
  startAnew(): void {
    this.window = "";
  }
}

function decoderFor(start: Buffer): (chunk: Buffer) => string {
  const encoding = encodingOf(start);
  let decoder = encoding === "utf-8" ? null : new TextDecoder(encoding);
  return (chunk): string => {
    // Only a byte beyond ASCII tells UTF-8 from Windows' encoding, and the first may come late.
    if (decoder === null && isAscii(chunk)) {
      return chunk.toString("latin1");
    }
    decoder ??= new TextDecoder(isSingleByte(chunk) ? "windows-1252" : "utf-8");
    return decoder.decode(chunk, { stream: true });
  };
}

/** It has bytes beyond ASCII, and none of them form UTF-8. */
function isSingleByte(start: Buffer): boolean {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(start, { stream: true });
  return text.includes("\ufffd") && !/[\u0080-\ufffc]/.test(text);
}
