import { z } from "zod";
import { compareCommits } from "../../github/read/git.js";
import { type Sameness, samenessSchema } from "../../model/gate/change.js";
import { type ChangeTrees, compareChanges } from "../../rules/gate/change/compare.js";
import { cached, type Scope } from "../scope.js";

/** A change is what a head does to its merge base. */
export interface Change {
  merge_base: string | null;
  head: string;
}

export async function changeAgainst(scope: Scope, base: string, head: string): Promise<Change> {
  const key = `merge-base:${base}:${head}`;
  // A commit that GitHub could not find may only have been too new, so null is never kept.
  const merge_base = await cached<string | null>(scope, { key, schema: z.string() }, async () => {
    return (await compareCommits(scope.api, base, head))?.merge_base ?? null;
  });
  return { merge_base, head };
}

/** Reads trees only when the commits differ, and only once for each pair. */
export async function samenessOf(scope: Scope, earlier: Change, later: Change): Promise<Sameness> {
  if (earlier.head === later.head && earlier.merge_base === later.merge_base) {
    return { kind: "same" };
  }
  const key = `sameness:${earlier.merge_base}:${earlier.head}:${later.merge_base}:${later.head}`;
  return cached(scope, { key, schema: samenessSchema }, async () => {
    const [first, second] = [await treesOf(scope, earlier), await treesOf(scope, later)];
    return first && second ? compareChanges(first, second) : { kind: "unknown" };
  });
}

async function treesOf(scope: Scope, change: Change): Promise<ChangeTrees | null> {
  const base = change.merge_base === null ? null : await scope.tree(change.merge_base);
  const head = base && (await scope.tree(change.head));
  return base && head ? { base, head } : null;
}
