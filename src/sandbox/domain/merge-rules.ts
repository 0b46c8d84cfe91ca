import type { Pull, Repository, RequiredCheck } from "../state.js";
import {
  latestCheckRuns,
  latestStatuses,
  type Outcome,
  runOutcome,
  statusOutcome,
  worstOutcome,
} from "./check-results.js";
import { stackOf } from "./lookup.js";
import { requiredChecks } from "./protection.js";

const WORDS = { failure: "is failing", pending: "is expected or in progress" };

function requiredOutcome(repo: Repository, sha: string, { name, appId }: RequiredCheck): Outcome {
  // The jobs of a dispatched run never count.
  const runs = latestCheckRuns(repo, sha)
    .filter(({ suite }) => suite.workflowPath === undefined)
    .filter((run) => run.name === name && (appId === null || run.suite.app.id === appId));
  // A commit status with the check's name must pass too, but can't stand in for a pinned check.
  const statuses = latestStatuses(repo, sha).filter((status) => status.context === name);
  const absent: Outcome[] = appId !== null && runs.length === 0 ? ["pending"] : [];
  return worstOutcome([...runs.map(runOutcome), ...statuses.map(statusOutcome), ...absent]);
}

/** The checks that a branch requires, and that a commit has not passed. */
export function unmetChecks(
  repo: Repository,
  branch: string,
  sha: string,
): { name: string; outcome: "failure" | "pending" }[] {
  return requiredChecks(repo, branch).flatMap((required) => {
    const outcome = requiredOutcome(repo, sha, required);
    return outcome === "success" ? [] : [{ name: required.name, outcome }];
  });
}

export function hasConflicts(repo: Repository, pull: Pull): boolean {
  return (
    repo.git.mergedTree(repo.git.branch(pull.base.ref) ?? pull.base.sha, pull.head.sha) === null
  );
}

/** Why GitHub would refuse to merge, or null. Nobody bypasses this. */
export function mergeBlocker(repo: Repository, pull: Pull): string | null {
  if (pull.state === "closed") {
    return pull.merge ? "Pull Request is already merged" : "Pull Request is closed";
  }
  if (pull.draft) {
    return "Pull Request is still a draft";
  }
  if (hasConflicts(repo, pull)) {
    return "Pull Request has merge conflicts";
  }
  const [unmet] = unmetChecks(repo, stackOf(repo, pull)?.baseRef ?? pull.base.ref, pull.head.sha);
  return unmet
    ? `Repository rule violations found\n\nRequired status check "${unmet.name}" ${WORDS[unmet.outcome]}.`
    : null;
}

export function mergeState(
  repo: Repository,
  pull: Pull,
): "unknown" | "dirty" | "draft" | "blocked" | "unstable" | "clean" {
  if (pull.state === "closed") {
    return "unknown";
  }
  if (hasConflicts(repo, pull)) {
    return "dirty";
  }
  if (mergeBlocker(repo, pull)) {
    return pull.draft ? "draft" : "blocked";
  }
  return latestCheckRuns(repo, pull.head.sha).every((run) => runOutcome(run) === "success")
    ? "clean"
    : "unstable";
}
