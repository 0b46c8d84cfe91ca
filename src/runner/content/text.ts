import { closeSync, openSync, readSync, statSync } from "node:fs";
import { LIMITS, megabytes } from "../../model/limits.js";
import { encodingOf } from "../../model/text.js";
import { messageOf } from "../../model/user-error.js";

const CHUNK_BYTES = 64 * 1024;

/** The most that is ever held in memory at once: one JSON document, line or row. */
export const LARGEST_VALUE = LIMITS.artifactZippedBytes;

/** A file can't be measured. The message follows the file's name in a sentence. */
export class Unreadable extends Error {}

/** A file's text in pieces, with no byte order mark: UTF-8, UTF-16, or what Excel calls ANSI. */
export function* textChunks(file: string): Generator<string> {
  const descriptor = openSync(file, "r");
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  try {
    let chunk = buffer.subarray(0, readSync(descriptor, buffer));
    const decode = decoderFor(chunk);
    while (chunk.length > 0) {
      yield decode(chunk);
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

export function* textLines(file: string): Generator<string> {
  let open = "";
  for (const chunk of textChunks(file)) {
    const [first = "", ...others] = chunk.split("\n");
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

export function readJson(file: string): unknown {
  if (statSync(file).size > LARGEST_VALUE) {
    throw new Unreadable(`is larger than the limit of ${megabytes(LARGEST_VALUE)} for JSON`);
  }
  return parseJson([...textChunks(file)].join(""), "is not valid JSON");
}

export function parseJson(text: string, complaint: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser quotes a fragment of the text, which could be part of a secret.
    const position = /at position \d+/.exec(messageOf(error));
    throw new Unreadable(position === null ? complaint : `${complaint} (${position[0]})`);
  }
}

/** Finds texts in a stream of pieces, across their boundaries and with either line ending. */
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
    for (const text of this.texts) {
      if (this.window.includes(text.replaceAll("\r\n", "\n"))) {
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
  if (encoding === "utf-8" && isSingleByte(start)) {
    return (chunk): string => chunk.toString("latin1");
  }
  const decoder = new TextDecoder(encoding);
  return (chunk): string => decoder.decode(chunk, { stream: true });
}

/** It has bytes beyond ASCII, and none of them form UTF-8. */
function isSingleByte(start: Buffer): boolean {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(start, { stream: true });
  return text.includes("\ufffd") && !/[\u0080-\ufffc]/.test(text);
}
