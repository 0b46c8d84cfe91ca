import { z } from "zod";
import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { digestOf } from "../../model/digest.js";
import type { KeyedEndpoint } from "../../model/evidence.js";
import { evidenceKey, pinnedDigest } from "../../rules/runs/keys.js";
import { cached, type Scope } from "../scope.js";

export interface KeyContext {
  tree: string;
  /** The commit whose pinned files the checks will see. */
  pinned_at: string;
  workflow_blob: string | null;
}

export async function withKeys(
  scope: Scope,
  targets: readonly ProjectEndpoint[],
  { tree, pinned_at, workflow_blob }: KeyContext,
): Promise<KeyedEndpoint[]> {
  const keyed: KeyedEndpoint[] = [];
  for (const target of targets) {
    const pinned_digest = await pinnedFilesAt(scope, pinned_at, target.endpoint.pin);
    keyed.push({ target, key: evidenceKey(target, { tree, pinned_digest, workflow_blob }) });
  }
  return keyed;
}

export async function pinnedFilesAt(
  scope: Scope,
  commit: string,
  pin: readonly string[],
): Promise<string | null> {
  if (pin.length === 0) {
    return null;
  }
  const key = `pinned:${commit}:${digestOf(pin)}`;
  return cached(scope, { key, schema: z.string() }, async () => {
    const tree = await scope.tree(commit);
    // The commit stands in for a tree that is too large to list: less is reused, and nothing wrongly.
    return tree === null ? commit : pinnedDigest(tree, pin);
  });
}
