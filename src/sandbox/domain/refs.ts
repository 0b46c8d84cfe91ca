import { atLeast, permit, roleOf, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import { NO_COMMIT } from "../git/objects.js";
import type { RefUpdate } from "../git/store.js";
import type { Scope } from "../hub.js";
import { pushJson } from "../json/git.js";
import type { Activity, Pull } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { emit } from "../webhooks/emit.js";
import { requestSuite } from "./checks.js";
import { close } from "./issues.js";
import { closingIssues, issuesClosedBy, openPulls, pullsOf } from "./lookup.js";
import { recordEvent, touch } from "./posts.js";
import { requiredChecks } from "./protection.js";
import { moveBase } from "./pulls.js";

const BRANCHES = "refs/heads/";

/** Why this actor may not move a ref, or null. */
export function refusalToMove(
  { hub, repo, actor }: Scope,
  ref: string,
  after: string,
): string | null {
  if (ref.startsWith("refs/pull/")) {
    return "deny updating a hidden ref";
  }
  if (!ref.startsWith(BRANCHES)) {
    return null;
  }
  const branch = ref.slice(BRANCHES.length);
  if (after === NO_COMMIT) {
    return branch === repo.defaultBranch ? "refusing to delete the current branch" : null;
  }
  const bypasses =
    requiredChecks(repo, branch).length === 0 || atLeast(roleOf(hub, repo, actor.account), "admin");
  return bypasses
    ? null
    : "push declined due to repository rule violations: changes must be made through a pull request";
}

/** Moves a ref as a push would, under the same rules. */
export function pushRef(scope: Scope, ref: string, after: string): void {
  permit(scope, writing("contents"));
  const refusal = refusalToMove(scope, ref, after);
  if (refusal) {
    throw new ApiError(422, refusal);
  }
  refMoved(scope, scope.repo.git.setRef(ref, after));
}

function activityType({ repo }: Scope, { before, after }: RefUpdate): Activity["type"] {
  if (before === NO_COMMIT) {
    return "branch_creation";
  }
  if (after === NO_COMMIT) {
    return "branch_deletion";
  }
  return repo.git.isAncestor(before, after) ? "push" : "force_push";
}

/** All that follows once a ref has moved in git. */
export function refMoved(scope: Scope, update: RefUpdate, cause?: Activity["type"]): void {
  const { hub, repo, actor } = scope;
  if (update.before === update.after) {
    return;
  }
  if (!update.ref.startsWith(BRANCHES)) {
    emit(scope, "push", pushJson(scope, update, false));
    return;
  }
  const branch = update.ref.slice(BRANCHES.length);
  const type = cause ?? activityType(scope, update);
  repo.activity.push({
    ...update,
    id: hub.nextId(),
    type,
    actor: actor.account,
    at: hub.clock.timestamp(),
  });
  emit(scope, "push", pushJson(scope, update, type === "force_push"));

  if (type === "branch_deletion") {
    baseDeleted(scope, branch);
  } else {
    requestSuite(scope, update.after, branch);
    baseMoved(scope, branch, update);
  }
  for (const target of [repo, repo.parent].filter((each) => each !== null)) {
    for (const pull of openPulls(target).filter(
      ({ head }) => head.repo === repo && head.ref === branch,
    )) {
      headMoved({ ...scope, repo: target }, pull, update, type);
    }
  }
}

function headMoved(
  scope: Scope,
  pull: Pull,
  { before, after }: RefUpdate,
  type: Activity["type"],
): void {
  const { git } = scope.repo;
  if (after === NO_COMMIT) {
    close(scope, pull);
    return;
  }
  pull.head.sha = after;
  pull.base.sha = git.branch(pull.base.ref) ?? pull.base.sha;
  git.setRef(`refs/pull/${pull.number}/head`, after);
  touch(scope, pull);
  if (type === "force_push") {
    recordEvent(scope, pull, { type: "head_ref_force_pushed" });
  }
  announce(scope, pull, "synchronize", { before, after });
  // A head with nothing of its own left, or with no history in common, closes the pull request.
  if ([null, after].includes(git.mergeBase(pull.base.sha, after))) {
    close(scope, pull);
  }
}

function baseMoved(scope: Scope, branch: string, { before, after }: RefUpdate): void {
  const { repo } = scope;
  const arrived = before === NO_COMMIT ? [] : repo.git.commitsBetween(before, after);
  for (const pull of openPulls(repo)) {
    if (pull.base.ref === branch && arrived.includes(pull.head.sha)) {
      markMerged(scope, pull, after);
    }
  }
  if (branch === repo.defaultBranch) {
    for (const issue of arrived.flatMap((sha) =>
      issuesClosedBy(repo, repo.git.commit(sha).message),
    )) {
      close(scope, issue);
    }
  }
}

/** Pull requests into a deleted branch move to where it was merged, or else close. */
function baseDeleted(scope: Scope, branch: string): void {
  const { repo } = scope;
  const merged = pullsOf(repo).findLast(
    ({ merge, head }) => merge && head.repo === repo && head.ref === branch,
  );
  const tip = merged && repo.git.branch(merged.base.ref);
  for (const pull of openPulls(repo).filter(({ base }) => base.ref === branch)) {
    if (tip) {
      moveBase(
        scope,
        pull,
        { ref: found(merged).base.ref, sha: tip },
        "automatic_base_change_succeeded",
      );
    } else {
      close(scope, pull);
    }
  }
}

export function markMerged(scope: Scope, pull: Pull, sha: string): void {
  pull.merge = { sha, by: scope.actor.account, at: scope.hub.clock.timestamp() };
  recordEvent(scope, pull, { type: "merged" });
  close(scope, pull);
  for (const issue of closingIssues(scope.repo, pull)) {
    close(scope, issue);
  }
}
