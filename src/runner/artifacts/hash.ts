import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";

// Synchronous reads into one buffer: for many small files, several times quicker than streams.
const buffer = Buffer.allocUnsafe(1024 * 1024);

const WHITE_SPACE = new Set([0x09, 0x0a, 0x0d, 0x20]);
const BYTE_ORDER_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;
const LARGEST_MARKED_BLANK = 64;

export interface HashedFile {
  path: string;
  bytes: number;
  sha256: string;
  /** It holds nothing but white space. */
  blank: boolean;
}

export function hashFile(root: string, path: string): HashedFile {
  const hash = createHash("sha256");
  const descriptor = openSync(`${root}/${path}`, "r");
  let bytes = 0;
  let blank = true;
  try {
    for (let read = readSync(descriptor, buffer); read > 0; read = readSync(descriptor, buffer)) {
      const chunk = buffer.subarray(0, read);
      hash.update(chunk);
      blank &&= isBlank(chunk);
      bytes += read;
    }
  } finally {
    closeSync(descriptor);
  }
  return { path, bytes, sha256: hash.digest("hex"), blank };
}

/** The digest of a line `<sha256>  <path>` for each file, sorted by path, as `sha256sum` prints. */
export function listingDigest(files: readonly HashedFile[]): string {
  const hash = createHash("sha256");
  for (const file of files.toSorted((a, b) => (a.path < b.path ? -1 : 1))) {
    hash.update(`${file.sha256}  ${file.path}\n`);
  }
  return hash.digest("hex");
}

function isBlank(chunk: Buffer): boolean {
  if (chunk.every((byte) => WHITE_SPACE.has(byte))) {
    return true;
  }
  const text = chunk.length <= LARGEST_MARKED_BLANK ? chunk.toString("latin1") : "";
  const unmarked = text.replace(BYTE_ORDER_MARK, "");
  return unmarked !== text && unmarked.replaceAll("\0", "").trim() === "";
}
