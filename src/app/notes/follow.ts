import type { Comparison } from "../../github/read/git.js";
import type { DefaultBranch } from "../../model/repository.js";
import { findNotes, hasNotes, updateNote } from "../../store/notes/notes.js";
import type { Scope } from "../scope.js";
import { followRevertingCommits, followRewind } from "./reverts.js";

const LIVE = ["candidate", "accepted", "joined"] as const;

/** Whether the default branch has a path; undefined where its move says nothing of it. */
type Presence = (path: string) => boolean | undefined;

/** What a move of the default branch means for notes: reverts, and paths that come and go. Safe to repeat. */
export async function followNotes(
  scope: Scope,
  branch: DefaultBranch,
  { previous, comparison }: { previous: string; comparison: Comparison | null },
): Promise<void> {
  const { db, repository } = scope;
  if (!(await hasNotes(db, repository.id, LIVE))) {
    return;
  }
  await followRevertingCommits(scope, branch.name, comparison?.commits ?? []);
  if (comparison !== null && comparison.behind_by > 0) {
    await followRewind(scope, previous, branch.commit);
  }
  const isPresent = await presenceAfter(scope, branch.commit, comparison);
  for (const note of await findNotes(db, repository.id, { states: LIVE })) {
    const missing_paths = note.paths.filter(
      (path) => !(isPresent(path) ?? !note.missing_paths.includes(path)),
    );
    if (missing_paths.join("\n") !== note.missing_paths.join("\n")) {
      await updateNote(db, note.id, { missing_paths });
    }
  }
}

/** The comparison that is at hand tells it, unless GitHub cut its list short or history was rewritten. */
async function presenceAfter(
  scope: Scope,
  tip: string,
  comparison: Comparison | null,
): Promise<Presence> {
  if (comparison?.behind_by !== 0 || !comparison.has_all_files) {
    const tree = await scope.tree(tip);
    const paths = tree && new Set(tree.map(({ path }) => path));
    return (path) => paths?.has(path);
  }
  const { files } = comparison;
  const left = files.flatMap(({ previous_path }) => previous_path ?? []);
  const changed = new Map<string, boolean>([
    ...left.map((path) => [path, false] as const),
    ...files.map(({ path, status }) => [path, status !== "removed"] as const),
  ]);
  return (path) => changed.get(path);
}
