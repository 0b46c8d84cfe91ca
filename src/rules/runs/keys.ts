import { definitionDigest, type ProjectEndpoint } from "../../model/config/lookup.js";
import { digestOf } from "../../model/digest.js";
import type { TreeEntry } from "../../model/gate/change.js";
import { compileGlobs } from "../../model/glob.js";

export interface KeyParts {
  tree: string;
  /** Of the files that `pin` puts in place; null for an endpoint that pins nothing. */
  pinned_digest: string | null;
  workflow_blob: string | null;
}

/** Two runs with one key test the same files in the same way. */
export function evidenceKey(target: ProjectEndpoint, parts: KeyParts): string {
  return digestOf({
    endpoint_id: target.endpoint.endpoint_id,
    definition: definitionDigest(target),
    ...parts,
  });
}

export function pinnedDigest(tree: readonly TreeEntry[], pin: readonly string[]): string {
  const isPinned = compileGlobs(pin);
  const pinned = tree.filter(({ path }) => isPinned(path));
  return digestOf(
    Object.fromEntries(pinned.map(({ path, mode, sha }) => [path, `${mode} ${sha}`])),
  );
}
