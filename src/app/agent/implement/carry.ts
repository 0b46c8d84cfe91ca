import { compareCommits } from "../../../github/read/git.js";
import { type Attempt, isRedo } from "../../../model/agent/attempt.js";
import type { TreeEntry } from "../../../model/gate/change.js";
import type { TreeEdit } from "../../../model/tree-edit.js";
import type { Scope } from "../../scope.js";

/**
 * An agent redoes its work from a diff, which shows no binary file. Those are kept as the branch
 * has them, unless the agent or the default branch has changed them.
 */
export async function carriedOver(
  scope: Scope,
  attempt: Attempt,
  edits: readonly TreeEdit[],
): Promise<TreeEntry[]> {
  const { continues, start_commit } = attempt;
  const earlier =
    continues && isRedo(attempt)
      ? await compareCommits(scope.api, start_commit, continues.head)
      : null;
  const unseen = (earlier?.files ?? [])
    .filter(({ patch, status }) => patch === null && (status === "added" || status === "modified"))
    .map(({ path }) => path)
    .filter((path) => !edits.some((edit) => edit.path === path));
  if (continues === null || earlier === null || unseen.length === 0) {
    return [];
  }
  const unseenAt = async (commit: string): Promise<TreeEntry[]> =>
    ((await scope.tree(commit)) ?? []).filter(({ path }) => unseen.includes(path));
  const blobIn = (tree: readonly TreeEntry[], path: string): string | undefined =>
    tree.find((entry) => entry.path === path)?.sha;
  const [then, now] = [await unseenAt(earlier.merge_base), await unseenAt(start_commit)];
  return (await unseenAt(continues.head)).filter(
    ({ path }) => blobIn(then, path) === blobIn(now, path),
  );
}
