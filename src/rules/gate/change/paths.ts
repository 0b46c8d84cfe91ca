import type { Diff } from "../../../model/gate/change.js";
import { sortedSet } from "../order.js";

/** A rename counts as both its paths, a deletion as its path. */
export function changedPaths(diff: Pick<Diff, "files">): string[] {
  return sortedSet(
    diff.files.flatMap(({ path, previous_path }) =>
      previous_path === null ? [path] : [path, previous_path],
    ),
  );
}

export function isListedWhole(diff: Diff): boolean {
  return diff.unlisted === null && diff.merge_base !== null;
}
