import { createHash } from "node:crypto";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { type Entry, fromBuffer, type Options, type ZipFile } from "yauzl";
import { z } from "zod";
import { storedFiles } from "../../model/agent/handback.js";
import { LIMITS, megabytes } from "../../model/limits.js";
import { MANIFEST_PATH, type Manifest, manifestSchema } from "../../model/manifest.js";
import type { RunFault } from "../../model/run.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { TOO_LARGE_CHANGE } from "../../rules/agent/handback/violations.js";
import { invalid } from "../../rules/runs/verify.js";
import { logExcerpt } from "../../rules/status/excerpt.js";

/** The telling lines of a log are near its end. */
const LOG_TAIL_BYTES = 256 * 1024;
/** A value can take three bytes of text, and twenty times that once it is parsed. */
const MANIFEST_VALUES = 500_000;
/** To say where a manifest is wrong, zod lists every fault, which a large one has by the million. */
const EXPLAINED_BYTES = 32 * 1024;

const openZip = promisify<Buffer, Options, ZipFile>(fromBuffer);

export interface Archive {
  manifest: Manifest;
  /** By path: the SHA-256 of each file beside the manifest, and its telling lines. */
  digests: Map<string, string>;
  excerpts: Map<string, string>;
  /** The files that an agent changed, whole. */
  contents: Map<string, Buffer>;
}

/** Reads an artifact that the code under test could have written. Nothing touches the disk. */
export async function readArchive(bytes: Buffer): Promise<Archive | RunFault> {
  try {
    const zip = await openZip(bytes, { lazyEntries: true, validateEntrySizes: true });
    const files = await listFiles(zip);
    const archive: Archive = {
      manifest: await readManifest(zip, files.get(MANIFEST_PATH)),
      digests: new Map(),
      excerpts: new Map(),
      contents: new Map(),
    };
    for (const { log } of archive.manifest.predicate.observations) {
      const entry = files.get(log.path);
      if (entry !== undefined && !archive.digests.has(log.path)) {
        const { digest, tail } = await readTail(zip, entry, LOG_TAIL_BYTES);
        archive.digests.set(log.path, digest);
        archive.excerpts.set(log.path, logExcerpt(tail.toString("utf8")));
      }
    }
    await readHandback(zip, files, archive);
    return archive;
  } catch (error) {
    const cause = messageOf(error);
    return invalid(error instanceof UserError ? cause : `The artifact is corrupt: ${cause}.`);
  }
}

async function readHandback(
  zip: ZipFile,
  files: Map<string, Entry>,
  archive: Archive,
): Promise<void> {
  const { handback } = archive.manifest.predicate;
  if (handback === undefined) {
    return;
  }
  const changed = handback.change.files.flatMap(({ after }) => after?.content.path ?? []);
  const bytes = changed.reduce((sum, path) => sum + (files.get(path)?.uncompressedSize ?? 0), 0);
  if (handback.change.files.length > LIMITS.agentFiles || bytes > LIMITS.agentBytes) {
    throw new UserError(TOO_LARGE_CHANGE);
  }
  for (const { path } of storedFiles(handback)) {
    const entry = files.get(path);
    if (entry !== undefined) {
      const { digest, tail } = await readTail(
        zip,
        entry,
        changed.includes(path) ? LIMITS.agentBytes : 0,
      );
      archive.digests.set(path, digest);
      archive.contents.set(path, tail);
    }
  }
}

/** Every limit is checked on the zip's directory, whose sizes yauzl then holds each file to. */
async function listFiles(zip: ZipFile): Promise<Map<string, Entry>> {
  if (zip.entryCount > LIMITS.artifactEntries) {
    throw new UserError(
      `The artifact is over the limit of ${LIMITS.artifactEntries.toLocaleString("en")} entries.`,
    );
  }
  const entries: Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on("end", resolve).on("error", reject);
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
  const unzipped = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (unzipped > LIMITS.artifactUnzippedBytes) {
    throw new UserError(
      `The artifact is over the limit of ${megabytes(LIMITS.artifactUnzippedBytes)} unzipped.`,
    );
  }
  const files = new Map(entries.map((entry) => [entry.fileName, entry]));
  if (files.size < entries.length) {
    throw new UserError("The artifact holds two files of the same name.");
  }
  return files;
}

async function readManifest(zip: ZipFile, entry: Entry | undefined): Promise<Manifest> {
  if (entry === undefined) {
    throw new UserError(`The artifact holds no ${MANIFEST_PATH}.`);
  }
  if (entry.uncompressedSize > LIMITS.manifestBytes) {
    throw new UserError(`The manifest is over the limit of ${megabytes(LIMITS.manifestBytes)}.`);
  }
  const { tail: whole } = await readTail(zip, entry, LIMITS.manifestBytes);
  const text = whole.toString("utf8");
  if (countValues(text) > MANIFEST_VALUES) {
    throw new UserError(
      `The manifest is over the limit of ${MANIFEST_VALUES.toLocaleString("en")} values.`,
    );
  }
  const value = parseJson(text);
  if (!z.validate(manifestSchema, value)) {
    const detail = whole.length <= EXPLAINED_BYTES ? firstFault(value) : "";
    throw new UserError(`The manifest is malformed${detail}.`);
  }
  return manifestSchema.parse(value);
}

/** Each value but the outermost follows a comma or an opening bracket that is outside any string. */
function countValues(json: string): number {
  let count = 0;
  let inString = false;
  for (let at = 0; at < json.length && count <= MANIFEST_VALUES; at += 1) {
    const character = json[at];
    if (character === "\\") {
      at += 1;
    } else if (character === '"') {
      inString = !inString;
    } else if (!inString && (character === "," || character === "[" || character === "{")) {
      count += 1;
    }
  }
  return count;
}

function firstFault(value: unknown): string {
  const [issue] = manifestSchema.safeParse(value).error?.issues ?? [];
  const where = issue?.path.length ? ` at ${z.core.toDotPath(issue.path)}` : "";
  return `${where}: ${issue?.message}`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message would quote the file, which nobody has redacted.
    throw new UserError("The manifest is not valid JSON.");
  }
}

async function readTail(
  zip: ZipFile,
  entry: Entry,
  maxBytes: number,
): Promise<{ digest: string; tail: Buffer }> {
  const stream = await promisify<Entry, Readable>(zip.openReadStream).call(zip, entry);
  const hash = createHash("sha256");
  const kept: Buffer[] = [];
  let remaining = entry.uncompressedSize;
  for await (const chunk of stream) {
    hash.update(chunk);
    remaining -= chunk.length;
    if (remaining < maxBytes) {
      kept.push(chunk);
    }
  }
  return { digest: hash.digest("hex"), tail: Buffer.concat(kept) };
}
