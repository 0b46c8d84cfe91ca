import { permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { Scope } from "../hub.js";
import type { Activity, Pull } from "../state.js";
import { pullCommits, stackOf } from "./lookup.js";
import { mergeBlocker } from "./merge-rules.js";
import { moveBase } from "./pulls.js";
import { markMerged, pushRef, refMoved } from "./refs.js";
import { signatureOf } from "./repositories.js";

export interface MergeOptions {
  method: "merge" | "squash" | "rebase";
  /** Refuse if the head is any other commit. */
  sha?: string | undefined;
  title?: string | undefined;
  message?: string | undefined;
}

/** The commit that the base would move to, or null on a conflict. No ref moves. */
export function mergedCommit(
  scope: Scope,
  pull: Pull,
  onto: string,
  options: MergeOptions,
): string | null {
  const { hub, repo, actor } = scope;
  if (options.method === "rebase") {
    return rebasedCommit(scope, pull, onto);
  }
  const tree = repo.git.mergedTree(onto, pull.head.sha);
  if (tree === null) {
    return null;
  }
  const committer = signatureOf(hub, actor.account);
  if (options.method === "merge") {
    const title =
      options.title ??
      `Merge pull request #${pull.number} from ${pull.head.repo.owner.login}/${pull.head.ref}`;
    const message = `${title}\n\n${options.message ?? pull.title}`;
    return repo.git.writeCommit({
      tree,
      parents: [onto, pull.head.sha],
      author: committer,
      committer,
      message,
    });
  }
  const list = pullCommits(repo, pull).map((sha) => `* ${repo.git.commit(sha).message}`);
  const message = `${options.title ?? `${pull.title} (#${pull.number})`}\n\n${options.message ?? list.join("\n\n")}`;
  return repo.git.writeCommit({
    tree,
    parents: [onto],
    author: signatureOf(hub, pull.author),
    committer,
    message,
  });
}

function rebasedCommit({ hub, repo, actor }: Scope, pull: Pull, onto: string): string | null {
  const { git } = repo;
  const commits = git.commitsBetween(onto, pull.head.sha).map((sha) => git.commit(sha));
  let tip = onto;
  for (const commit of commits.filter(({ parents }) => parents.length === 1)) {
    // A sibling that holds the tip's tree makes the commit's parent the merge base: a cherry-pick.
    const sibling = git.writeCommit({ ...commit, tree: git.commit(tip).tree });
    const tree = git.mergedTree(sibling, commit.sha);
    if (tree === null) {
      return null;
    }
    tip = git.writeCommit({
      ...commit,
      tree,
      parents: [tip],
      committer: signatureOf(hub, actor.account),
    });
  }
  return tip;
}

/** Moves the base to a commit that holds the pull request, and moves the next of its stack down. */
export function land(scope: Scope, pull: Pull, sha: string, cause: Activity["type"]): void {
  const update = scope.repo.git.setRef(`refs/heads/${pull.base.ref}`, sha);
  pull.base.sha = update.before;
  markMerged(scope, pull, sha);
  refMoved(scope, update, cause);
  const next = stackOf(scope.repo, pull)?.pulls.find(({ state }) => state === "open");
  if (next) {
    moveBase(scope, next, { ref: pull.base.ref, sha });
  }
}

function checkMergeable(scope: Scope, pull: Pull, expectedHead = pull.head.sha): void {
  permit(scope, writing("contents"));
  if (expectedHead !== pull.head.sha) {
    throw new ApiError(409, "Head branch was modified. Review and try the merge again.");
  }
  const blocker = mergeBlocker(scope.repo, pull);
  if (blocker) {
    throw new ApiError(405, blocker);
  }
}

function mergeNow(scope: Scope, pull: Pull, options: MergeOptions): string {
  const sha = mergedCommit(scope, pull, found(scope.repo.git.branch(pull.base.ref)), options);
  if (sha === null) {
    throw new ApiError(
      405,
      `Pull request #${pull.number} has conflicts, and can't be merged by ${options.method}`,
    );
  }
  land(scope, pull, sha, "pr_merge");
  return sha;
}

/** Gives the base's new commit. */
export function mergePull(scope: Scope, pull: Pull, options: MergeOptions): string {
  checkMergeable(scope, pull, options.sha);
  if (stackOf(scope.repo, pull)) {
    throw new ApiError(405, "A stacked pull request must be merged through merge-async");
  }
  return mergeNow(scope, pull, options);
}

/** Merges a pull request after the open ones below it in its stack. All must be mergeable. */
export function mergeWithStack(scope: Scope, pull: Pull, options: MergeOptions): string {
  const stacked = stackOf(scope.repo, pull)?.pulls ?? [pull];
  const below = stacked.slice(0, stacked.indexOf(pull)).filter(({ state }) => state === "open");
  checkMergeable(scope, pull, options.sha);
  for (const lower of below) {
    checkMergeable(scope, lower);
  }
  for (const lower of below) {
    mergeNow(scope, lower, { method: options.method });
  }
  return mergeNow(scope, pull, options);
}

/** Merges the base into the head. */
export function updateBranch(scope: Scope, pull: Pull, expectedHead = pull.head.sha): void {
  const { hub, repo, actor } = scope;
  const base = repo.git.branch(pull.base.ref);
  if (pull.state === "closed" || !base || expectedHead !== pull.head.sha) {
    throw new ApiError(422, "expected head sha didn't match current head ref.");
  }
  if (repo.git.isAncestor(base, pull.head.sha)) {
    throw new ApiError(422, "There are no new commits on the base branch.");
  }
  const tree = repo.git.mergedTree(base, pull.head.sha);
  if (tree === null) {
    throw new ApiError(422, "merge conflict between base and head");
  }
  const author = signatureOf(hub, actor.account);
  const message = `Merge branch '${pull.base.ref}' into ${pull.head.ref}`;
  const sha = repo.git.writeCommit({
    tree,
    parents: [pull.head.sha, base],
    author,
    committer: author,
    message,
  });
  pushRef({ ...scope, repo: pull.head.repo }, `refs/heads/${pull.head.ref}`, sha);
}
