import { createHash } from "node:crypto";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { megabytes } from "../../model/limits.js";
import { LONGEST_SECRET } from "../../model/secrets.js";
import { cleanAfter, type Secrets, StreamRedactor } from "./redactor.js";

/** Read before the tail and then dropped, so that no secret is cut in two and half of it kept. */
const LEAD_IN = 2 * LONGEST_SECRET;

export interface LogOptions {
  file: string;
  limitBytes: number;
  secrets: Secrets;
  /** Gets the redacted text as it is kept. */
  onText(text: string): void;
}

export interface LogSummary {
  bytes: number;
  sha256: string;
  truncated: boolean;
}

/** A redacted log of bounded size. The head goes straight to its file; the tail waits in a ring. */
export class CheckLog {
  private readonly descriptor: number;
  private readonly redactor: StreamRedactor;
  private readonly decoder = new StringDecoder("utf8");
  private readonly hash = createHash("sha256");
  private bytes = 0;
  private ring: Buffer | null = null;
  private ringReceived = 0;
  private closed = false;

  constructor(private readonly options: LogOptions) {
    this.descriptor = openSync(options.file, "w");
    this.redactor = new StreamRedactor(options.secrets);
  }

  /** What comes after `close`, from a server that `setup` left running, is dropped. */
  write(chunk: Buffer): void {
    if (this.closed) {
      return;
    }
    const half = Math.floor(this.options.limitBytes / 2);
    let rest = chunk;
    while (rest.length > 0 && this.bytes < half) {
      const piece = rest.subarray(0, LONGEST_SECRET);
      this.keep(Buffer.from(this.redactor.push(this.decoder.write(piece))));
      rest = rest.subarray(piece.length);
    }
    while (rest.length > 0) {
      this.ring ??= Buffer.alloc(half + LEAD_IN);
      const copied = rest.copy(this.ring, this.ringReceived % this.ring.length);
      this.ringReceived += copied;
      rest = rest.subarray(copied);
    }
  }

  /** A line of the runner's own. */
  note(sentence: string): void {
    this.write(Buffer.from(`\n[proofgate] ${sentence}\n`));
  }

  close(): LogSummary {
    const ring = this.ring ?? Buffer.alloc(0);
    const wrapped = this.ringReceived > ring.length;
    const tail = Buffer.from(wrapped ? this.tailAfterGap(ring) : this.unbrokenTail(ring));
    const gap = gapNotice(this.options.limitBytes);
    const room = Math.max(0, this.options.limitBytes - this.bytes - gap.length);
    const truncated = wrapped || tail.length > room;
    if (truncated) {
      this.keep(Buffer.from(gap));
    }
    this.keep(tail.subarray(Math.max(0, tail.length - room)));
    closeSync(this.descriptor);
    this.closed = true;
    return { bytes: this.bytes, sha256: this.hash.digest("hex"), truncated };
  }

  private unbrokenTail(ring: Buffer): string {
    const text = this.decoder.end(ring.subarray(0, this.ringReceived));
    return this.redactor.push(text) + this.redactor.flush();
  }

  private tailAfterGap(ring: Buffer): string {
    const oldest = this.ringReceived % ring.length;
    const text = Buffer.concat([ring.subarray(oldest), ring.subarray(0, oldest)]).toString();
    return cleanAfter(text, LEAD_IN, this.options.secrets);
  }

  private keep(bytes: Buffer): void {
    if (bytes.length > 0) {
      writeFileSync(this.descriptor, bytes);
      this.hash.update(bytes);
      this.bytes += bytes.length;
      this.options.onText(bytes.toString());
    }
  }
}

function gapNotice(limitBytes: number): string {
  return `\n[proofgate] The middle of this log is left out, to keep it within the limit of ${megabytes(limitBytes)}.\n`;
}
