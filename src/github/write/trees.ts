import { isUtf8 } from "node:buffer";
import type { z } from "zod";
import { fileModeSchema } from "../../model/agent/handback.js";
import { sha256 } from "../../model/digest.js";
import type { TreeEntry } from "../../model/gate/change.js";
import type { TreeEdit } from "../../model/tree-edit.js";
import type { RepositoryApi } from "../client.js";
import { objectSchema } from "./commits.js";

/** GitHub names no limit, and is reported to time out at about 200 entries or 2.5 MB. */
const ENTRIES_PER_CALL = 100;
const BYTES_PER_CALL = 1024 * 1024;

type Blob = { sha: string | null } | { content: string };
type Entry = Blob & { path: string; mode: z.infer<typeof fileModeSchema>; type: "blob" };

/** Gives the object that was made under this key before, or else makes it. */
export type MakeOnce = (key: string, make: () => Promise<string>) => Promise<string>;

/**
 * Safe to repeat: git names a tree by its content. GitHub may allow only 80 writes a minute, so
 * without `once` a change of many binary files would meet that limit at the same file every time.
 */
export async function createTree(
  api: RepositoryApi,
  baseTree: string,
  edits: readonly TreeEdit[],
  /** Files whose blobs the repository has already. */
  known: readonly TreeEntry[] = [],
  once: MakeOnce = (_key, make) => make(),
): Promise<string> {
  const entries: Entry[] = [];
  for (const { path, mode, sha } of known) {
    entries.push({ path, mode: fileModeSchema.parse(mode), type: "blob", sha });
  }
  // Removals go first, since a folder may take a file's place.
  const removalsFirst = edits.toSorted((a, b) => Number(a.file !== null) - Number(b.file !== null));
  for (const { path, file } of removalsFirst) {
    const blob = file === null ? { sha: null } : await blobOf(api, file.content, once);
    entries.push({ path, mode: file?.mode ?? "100644", type: "blob", ...blob });
  }

  let built = baseTree;
  for (const tree of batchesOf(entries)) {
    const step = { base_tree: built, tree };
    built = await once(keyOf("tree", JSON.stringify(step)), async () => {
      const { data } = await api.octokit.rest.git.createTree({ ...api.at, ...step });
      return objectSchema.parse(data).sha;
    });
  }
  return built;
}

/** Text travels inside the tree's call, and so costs no call of its own. */
async function blobOf(api: RepositoryApi, bytes: Buffer, once: MakeOnce): Promise<Blob> {
  if (bytes.length > 0 && bytes.length <= BYTES_PER_CALL && isUtf8(bytes) && !bytes.includes(0)) {
    return { content: bytes.toString("utf8") };
  }
  const sha = await once(keyOf("blob", bytes), async () => {
    const encoded = { content: bytes.toString("base64"), encoding: "base64" };
    const { data } = await api.octokit.rest.git.createBlob({ ...api.at, ...encoded });
    return objectSchema.parse(data).sha;
  });
  return { sha };
}

function batchesOf(entries: readonly Entry[]): Entry[][] {
  const batches: Entry[][] = [];
  let bytes = 0;
  for (const entry of entries) {
    const size = "content" in entry ? Buffer.byteLength(entry.content) : 0;
    const last = batches.at(-1);
    if (last !== undefined && last.length < ENTRIES_PER_CALL && bytes + size <= BYTES_PER_CALL) {
      last.push(entry);
      bytes += size;
    } else {
      batches.push([entry]);
      bytes = size;
    }
  }
  return batches;
}

function keyOf(kind: string, content: string | Buffer): string {
  return `made-${kind}:${sha256(content)}`;
}
