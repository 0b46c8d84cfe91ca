import { createHash, hash as hashOnce } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";

const CHUNK_BYTES = 2 * 1024 * 1024;
const smallFile = Buffer.allocUnsafe(CHUNK_BYTES);

const WHITE_SPACE = new Set([0x09, 0x0a, 0x0d, 0x20]);
const BYTE_ORDER_MARK = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/;
const LARGEST_MARKED_BLANK = 64;

export interface HashedFile {
  path: string;
  bytes: number;
  sha256: string;
  /** It holds nothing but white space. */
  blank: boolean;
}

export async function hashFiles(root: string, paths: readonly string[]): Promise<HashedFile[]> {
  const files: HashedFile[] = [];
  for (const path of paths) {
    files.push(hashIfSmall(root, path) ?? (await hashLarge(root, path)));
  }
  return files;
}

/** Synchronous reads into one buffer: for many small files, several times quicker than streams. */
function hashIfSmall(root: string, path: string): HashedFile | null {
  const descriptor = openSync(`${root}/${path}`, "r");
  try {
    for (let bytes = 0; bytes < CHUNK_BYTES; ) {
      const read = readSync(descriptor, smallFile, bytes, CHUNK_BYTES - bytes, null);
      if (read === 0) {
        const content = smallFile.subarray(0, bytes);
        return { path, bytes, sha256: hashOnce("sha256", content), blank: isBlank(content) };
      }
      bytes += read;
    }
    return null;
  } finally {
    closeSync(descriptor);
  }
}

/** Another thread reads the next chunk while this one is hashed. */
async function hashLarge(root: string, path: string): Promise<HashedFile> {
  const file = await open(`${root}/${path}`);
  const hash = createHash("sha256");
  let spare = Buffer.allocUnsafe(CHUNK_BYTES);
  let bytes = 0;
  let blank = true;
  try {
    let { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES));
    while (bytesRead > 0) {
      const next = file.read(spare);
      const chunk = buffer.subarray(0, bytesRead);
      hash.update(chunk);
      blank &&= isBlank(chunk);
      bytes += bytesRead;
      spare = buffer;
      ({ buffer, bytesRead } = await next);
    }
  } finally {
    await file.close();
  }
  return { path, bytes, sha256: hash.digest("hex"), blank };
}

/** The digest of a line `<sha256>  <path>` for each file, sorted by path, as `sha256sum` prints. */
export function listingDigest(files: readonly HashedFile[]): string {
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return hashOnce("sha256", sorted.map(({ sha256, path }) => `${sha256}  ${path}\n`).join(""));
}

function isBlank(chunk: Buffer): boolean {
  if (chunk.every((byte) => WHITE_SPACE.has(byte))) {
    return true;
  }
  const text = chunk.length <= LARGEST_MARKED_BLANK ? chunk.toString("latin1") : "";
  const narrowed = text.replaceAll("\0", "");
  return BYTE_ORDER_MARK.test(narrowed) && narrowed.replace(BYTE_ORDER_MARK, "").trim() === "";
}
