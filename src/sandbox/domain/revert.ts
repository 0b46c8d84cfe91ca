import { permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { Scope } from "../hub.js";
import { fullName } from "../json/repository.js";
import type { Pull } from "../state.js";
import { openPull } from "./pulls.js";
import { pushRef } from "./refs.js";
import { signatureOf } from "./repositories.js";

export interface RevertOptions {
  title?: string | null;
  body?: string | null;
  draft?: boolean | null;
}

/** A commit on the base's tip that takes back what the merge brought. */
function revertingCommit({ hub, repo, actor }: Scope, pull: Pull, merged: string): string {
  const { git } = repo;
  const tip = found(git.branch(pull.base.ref));
  const author = signatureOf(hub, actor.account);
  const commit = { author, committer: author, message: `Revert "${pull.title}"` };
  const undone = git.writeCommit({
    ...commit,
    tree: git.commit(pull.base.sha).tree,
    parents: [merged],
  });
  const tree = git.mergedTree(tip, undone);
  if (tree === null) {
    throw new ApiError(422, "Sorry, this pull request couldn't be reverted automatically.");
  }
  return git.writeCommit({ ...commit, tree, parents: [tip] });
}

/** Each call makes another branch and another pull request. */
export function revertPull(scope: Scope, pull: Pull, options: RevertOptions): Pull {
  const { repo } = scope;
  permit(scope, writing("contents"));
  permit(scope, writing("pull_requests"));
  if (!pull.merge) {
    throw new ApiError(422, "Only a merged pull request can be reverted.");
  }
  const usualName = `revert-${pull.number}-${pull.head.ref}`;
  const head = repo.git.branch(usualName) ? `${usualName}-${repo.issues.size}` : usualName;
  pushRef(scope, `refs/heads/${head}`, revertingCommit(scope, pull, pull.merge.sha));
  return openPull(scope, {
    title: options.title ?? `Revert "${pull.title}"`,
    body: options.body ?? `Reverts ${fullName(repo)}#${pull.number}`,
    head,
    base: pull.base.ref,
    draft: options.draft ?? false,
  });
}
