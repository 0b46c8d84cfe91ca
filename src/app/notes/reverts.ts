import { type Comparison, compareCommits } from "../../github/read/git.js";
import { readOrigins } from "../../github/read/origins.js";
import { revertedCommits, revertedPulls } from "../../markdown/notes/reverts.js";
import type { PullThread } from "../../model/thread.js";
import { shortSha } from "../../rules/gate/words.js";
import { findPull } from "../../store/gate/pulls.js";
import { landedAs, pullsMergedAs } from "../../store/notes/reverts.js";
import { type Scope, threadIn } from "../scope.js";
import { acceptLandedNotes } from "./accept.js";
import { retireReverted } from "./retire.js";

/** Retires the notes of what a pull request, merged into the default branch, says that it takes back. */
export async function followRevertingPull(scope: Scope, merged: PullThread): Promise<void> {
  const { db, repository } = scope;
  for (const pull of revertedPulls(merged, repository.full_name)) {
    const isMerged = (await findPull(db, threadIn(scope, pull)))?.state === "merged";
    if (isMerged && pull !== merged.number) {
      await retireReverted(scope, { pull, reverted_by: `#${merged.number}` });
      await acceptLandedNotes(scope);
    }
  }
}

/** Retires the notes of each pull request that one of these new commits takes back, wholly or in part. */
export async function followRevertingCommits(
  scope: Scope,
  branch: string,
  commits: Comparison["commits"],
): Promise<void> {
  const reverts: { sha: string; undone: string }[] = [];
  for (const { sha, message } of commits) {
    for (const id of revertedCommits(message)) {
      const undone =
        id.length === sha.length ? id : await landedAs(scope.db, scope.repository.id, id);
      reverts.push(...(undone === null ? [] : [{ sha, undone }]));
    }
  }
  const named = new Set(reverts.flatMap(({ sha, undone }) => [sha, undone]));
  const pullOf = new Map<string, number>();
  for (const { commit, pulls } of await readOrigins(scope.api, [...named])) {
    const merged = pulls.find(
      ({ base_ref, merged_at }) => base_ref === branch && merged_at !== null,
    );
    if (merged !== undefined) {
      pullOf.set(commit, merged.number);
    }
  }
  for (const { sha, undone } of reverts) {
    const [pull, by] = [pullOf.get(undone), pullOf.get(sha)];
    // A commit that its own pull request took back was never part of what was approved.
    if (pull !== undefined && pull !== by) {
      const reverted_by = by === undefined ? `commit ${shortSha(sha)}` : `#${by}`;
      await retireReverted(scope, { pull, reverted_by });
    }
  }
}

/** Retires the notes of the merges that a force-push took off the default branch. */
export async function followRewind(scope: Scope, previous: string, tip: string): Promise<void> {
  const dropped = (await compareCommits(scope.api, tip, previous))?.commits ?? [];
  const commits = [previous, ...dropped.map(({ sha }) => sha)];
  for (const pull of await pullsMergedAs(scope.db, scope.repository.id, commits)) {
    await retireReverted(scope, { pull, reverted_by: `a force-push to ${shortSha(tip)}` });
  }
}
