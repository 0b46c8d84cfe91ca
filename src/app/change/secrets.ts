import { z } from "zod";
import { type PatchedFile, readBlob } from "../../github/read/git.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { digestOf } from "../../model/digest.js";
import {
  type Diff,
  type SecretFinding,
  secretFindingSchema,
  type TreeEntry,
} from "../../model/gate/change.js";
import { compileGlobs } from "../../model/glob.js";
import { decodeLeniently } from "../../model/text.js";
import { scanAddedLines, scanPatch } from "../../rules/gate/change/secrets.js";
import { cached, type Scope } from "../scope.js";

/** Each costs one or two calls. Past this, one pull request could use up a whole hour's quota. */
const MOST_BLOBS = 500;
const EMPTY_BLOB = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";

/** Scans every added line outside `secrets.allow`. Where GitHub gives no patch, the file is read. */
export async function scanFiles(
  scope: Scope,
  change: { merge_base: string; head: string },
  changed: readonly PatchedFile[],
  policy: SecretsPolicy,
): Promise<Pick<Diff, "secrets" | "unread_paths">> {
  const isExempt = compileGlobs(policy.allow);
  const files = changed.filter(({ path, status }) => status !== "removed" && !isExempt(path));
  const secrets = files.flatMap(({ path, patch }) => (patch ? scanPatch(path, patch, policy) : []));
  const unpatched = files.filter(({ patch, sha }) => !patch && sha !== EMPTY_BLOB);

  const hasPast = unpatched.some(({ status }) => status !== "added");
  const oldBlobs = blobsByPath(hasPast ? await scope.tree(change.merge_base) : null);
  // GitHub's list may name no blob, as for a file whose mode alone changed.
  const lacksBlob = unpatched.some(({ sha }) => sha === null);
  const newBlobs = blobsByPath(lacksBlob ? await scope.tree(change.head) : null);

  const unread: string[] = [];
  let blobsRead = 0;
  for (const { path, previous_path, sha: listed } of unpatched) {
    const sha = listed ?? newBlobs.get(path) ?? null;
    const before = oldBlobs.get(previous_path ?? path) ?? null;
    if (sha !== null && sha === before) {
      continue;
    }
    blobsRead += 1;
    const found =
      sha === null || blobsRead > MOST_BLOBS
        ? null
        : await scanBlob(scope, { path, before, after: sha }, policy);
    secrets.push(...(found ?? []));
    if (found === null) {
      unread.push(path);
    }
  }
  return { secrets, unread_paths: unread };
}

function blobsByPath(tree: readonly TreeEntry[] | null): Map<string, string> {
  return new Map(tree?.map(({ path, sha }) => [path, sha]));
}

/** Null when the blob can't be read. Cached by itself, so the next push reads only what is new. */
function scanBlob(
  scope: Scope,
  file: { path: string; before: string | null; after: string },
  policy: SecretsPolicy,
): Promise<SecretFinding[] | null> {
  const key = `scan:${digestOf([file, policy.patterns])}`;
  return cached(scope, { key, schema: z.array(secretFindingSchema).nullable() }, async () => {
    const after = await readBlob(scope.api, file.after);
    if (after === null) {
      return null;
    }
    const content = decodeLeniently(after);
    const found = scanAddedLines(file.path, null, content, policy);
    // The old version can only excuse a finding, so a clean file needs no second call.
    const before = found.length > 0 && file.before ? await readBlob(scope.api, file.before) : null;
    return before ? scanAddedLines(file.path, decodeLeniently(before), content, policy) : found;
  });
}
