import { permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import { NO_COMMIT } from "../git/objects.js";
import type { Hub, Scope } from "../hub.js";
import { simpleCommitJson } from "../json/git.js";
import type { Pull, QueueEntry, Repository } from "../state.js";
import { announce } from "../webhooks/announce.js";
import { emit } from "../webhooks/emit.js";
import { land, mergedCommit } from "./merge.js";
import { mergeBlocker, unmetChecks } from "./merge-rules.js";
import { refMoved } from "./refs.js";

const CHECK_TIMEOUT_MS = 3_600_000;

type Removal =
  "MANUAL" | "MERGE" | "MERGE_CONFLICT" | "CI_FAILURE" | "CI_TIMEOUT" | "UNKNOWN_REMOVAL_REASON";

export function queueEntryOf(repo: Repository, pull: Pull): QueueEntry | undefined {
  return repo.queue.find((entry) => entry.pull === pull);
}

export function enqueue(scope: Scope, pull: Pull, expectedHead = pull.head.sha): QueueEntry {
  const { hub, repo, actor } = scope;
  permit(scope, writing("contents"));
  if (pull.base.ref !== repo.defaultBranch) {
    throw new ApiError(422, `No merge queue found for branch '${pull.base.ref}'`);
  }
  if (queueEntryOf(repo, pull) || expectedHead !== pull.head.sha) {
    throw new ApiError(422, "Pull request is already in the queue, or its head has moved");
  }
  const blocker = mergeBlocker(repo, pull);
  if (blocker) {
    throw new ApiError(422, blocker);
  }
  const entry = {
    id: hub.nextId(),
    pull,
    head: pull.head.sha,
    enqueuer: actor.account,
    enqueuedAt: hub.clock.timestamp(),
    group: null,
  };
  repo.queue.push(entry);
  announce(scope, pull, "enqueued");
  return entry;
}

export function dequeue(scope: Scope, pull: Pull): QueueEntry {
  permit(scope, writing("contents"));
  const entry = found(queueEntryOf(scope.repo, pull), "Pull request is not in the merge queue");
  remove(scope, entry, "MANUAL");
  return entry;
}

function announceGroup(
  scope: Scope,
  group: NonNullable<QueueEntry["group"]>,
  fields: { action: string; reason?: string },
): void {
  const merge_group = {
    head_sha: group.sha,
    head_ref: group.ref,
    base_sha: group.baseSha,
    base_ref: `refs/heads/${scope.repo.defaultBranch}`,
    head_commit: simpleCommitJson(scope.repo.git.commit(group.sha)),
  };
  emit(scope, "merge_group", { ...fields, merge_group });
}

function destroyGroup(
  scope: Scope,
  entry: QueueEntry,
  reason: "merged" | "invalidated" | "dequeued",
): void {
  const { group } = entry;
  if (group) {
    entry.group = null;
    announceGroup(scope, group, { action: "destroyed", reason });
    refMoved(scope, scope.repo.git.setRef(group.ref, NO_COMMIT));
  }
}

function remove(scope: Scope, entry: QueueEntry, reason: Removal): void {
  scope.repo.queue = scope.repo.queue.filter((other) => other !== entry);
  destroyGroup(scope, entry, reason === "MERGE" ? "merged" : "dequeued");
  announce(scope, entry.pull, "dequeued", { reason });
}

function buildGroup(scope: Scope, entry: QueueEntry, baseSha: string): void {
  const { hub, repo } = scope;
  destroyGroup(scope, entry, "invalidated");
  const sha = mergedCommit(scope, entry.pull, baseSha, { method: "merge" });
  if (sha === null) {
    remove(scope, entry, "MERGE_CONFLICT");
    return;
  }
  const ref = `refs/heads/gh-readonly-queue/${repo.defaultBranch}/pr-${entry.pull.number}-${baseSha}`;
  entry.group = { sha, ref, baseSha, createdAt: hub.clock.timestamp() };
  refMoved(scope, repo.git.setRef(ref, sha));
  announceGroup(scope, entry.group, { action: "checks_requested" });
}

/** Only the entry at the front is merged or thrown out: those behind may have failed through its fault. */
function judgeFront(scope: Scope, entry: QueueEntry): void {
  const { sha, createdAt } = found(entry.group);
  const unmet = unmetChecks(scope.repo, scope.repo.defaultBranch, sha);
  if (unmet.length === 0) {
    land(scope, entry.pull, sha, "merge_queue_merge");
    remove(scope, entry, "MERGE");
  } else if (unmet.some(({ outcome }) => outcome === "failure")) {
    remove(scope, entry, "CI_FAILURE");
  } else if (scope.hub.clock.now().getTime() - Date.parse(createdAt) > CHECK_TIMEOUT_MS) {
    remove(scope, entry, "CI_TIMEOUT");
  }
}

/** Brings each entry's group in line with what is ahead of it. */
function advance(hub: Hub, repo: Repository): void {
  for (const entry of [...repo.queue]) {
    const scope = { hub, repo, actor: { account: entry.enqueuer, app: null, grant: null } };
    const { pull } = entry;
    const ahead = repo.queue[repo.queue.indexOf(entry) - 1];
    const baseSha = found(ahead?.group?.sha ?? repo.git.branch(repo.defaultBranch));
    if (
      pull.state === "closed" ||
      pull.draft ||
      pull.head.sha !== entry.head ||
      pull.base.ref !== repo.defaultBranch
    ) {
      remove(scope, entry, "UNKNOWN_REMOVAL_REASON");
    } else if (entry.group?.baseSha !== baseSha) {
      buildGroup(scope, entry, baseSha);
    } else if (!ahead) {
      judgeFront(scope, entry);
    }
  }
}

/** Looks at the queues after every event, once the request that raised it is done. */
export function runMergeQueues(hub: Hub): void {
  const advanceSoon = (): void => {
    for (const repo of hub.state.repositories.filter(({ queue }) => queue.length > 0)) {
      hub.work.track(Promise.resolve().then(() => advance(hub, repo)));
    }
  };
  hub.onEvent.push(advanceSoon);
  hub.onClockMoved.push(advanceSoon);
}
