import { canSee, permit, reading } from "../access.js";
import { closingIssues, pullCommits, pullFiles, stackOf } from "../domain/lookup.js";
import { queueEntryOf } from "../domain/merge-queue.js";
import { hasConflicts, mergeState } from "../domain/merge-rules.js";
import { nodeId } from "../json/accounts.js";
import type { Pull, QueueEntry, Stack } from "../state.js";
import { accountNode } from "./accounts.js";
import { commitNode, refNode } from "./git.js";
import type { Graph } from "./graph.js";
import { connection, type Node, type PageArguments } from "./nodes.js";
import { conversationNode } from "./posts.js";
import { reviewFields } from "./reviews.js";

export function pullState(pull: Pull): string {
  return pull.merge ? "MERGED" : pull.state.toUpperCase();
}

export function queueEntryNode(graph: Graph, entry: QueueEntry): Node {
  const { group } = entry;
  return {
    __typename: "MergeQueueEntry",
    id: nodeId("MergeQueueEntry", entry.id),
    position: graph.repo.queue.indexOf(entry) + 1,
    state: group ? "AWAITING_CHECKS" : "QUEUED",
    enqueuedAt: entry.enqueuedAt,
    enqueuer: accountNode(graph.hub, entry.enqueuer),
    jump: false,
    solo: false,
    headCommit: () => group && commitNode(graph, group.sha),
    baseCommit: () => group && commitNode(graph, group.baseSha),
    pullRequest: () => graph.issue(entry.pull),
  };
}

function stackNode(graph: Graph, stack: Stack): Node {
  return {
    __typename: "PullRequestStack",
    id: nodeId("PullRequestStack", stack.id),
    number: stack.number,
    size: stack.pulls.length,
    baseRefName: stack.baseRef,
    entries: (page: PageArguments) =>
      connection(page, stack.pulls, (pull) => ({
        __typename: "PullRequestStackEntry",
        position: stack.pulls.indexOf(pull) + 1,
        pullRequest: () => graph.issue(pull),
      })),
  };
}

function mergeFields(graph: Graph, pull: Pull): Record<string, unknown> {
  const { repo } = graph;
  const { merge } = pull;
  const entry = queueEntryOf(repo, pull);
  return {
    mergeable: () => {
      if (pull.state === "closed") {
        return "UNKNOWN";
      }
      return hasConflicts(repo, pull) ? "CONFLICTING" : "MERGEABLE";
    },
    mergeStateStatus: () => mergeState(repo, pull).toUpperCase(),
    merged: merge !== null,
    mergedAt: merge?.at ?? null,
    mergedBy: merge && accountNode(graph.hub, merge.by),
    mergeCommit: () => merge && commitNode(graph, merge.sha),
    isInMergeQueue: entry !== undefined,
    mergeQueueEntry: () => (entry ? queueEntryNode(graph, entry) : null),
  };
}

export function pullNode(graph: Graph, pull: Pull): Node {
  const { hub, repo } = graph;
  const { head, base } = pull;
  const stack = stackOf(repo, pull);
  permit(graph, reading("pull_requests"));
  return {
    ...conversationNode(graph, pull),
    ...reviewFields(graph, pull),
    ...mergeFields(graph, pull),
    databaseId: pull.pullId,
    fullDatabaseId: String(pull.pullId),
    state: pullState(pull),
    isDraft: pull.draft,
    repository: () => graph.repository(repo),
    headRefName: head.ref,
    headRefOid: head.sha,
    isCrossRepository: head.repo !== repo,
    // A private fork is hidden from an App that is not installed on it.
    headRepository: () =>
      canSee({ ...graph, repo: head.repo }) ? graph.repository(head.repo) : null,
    headRepositoryOwner: accountNode(hub, head.repo.owner),
    baseRefName: base.ref,
    baseRefOid: base.sha,
    baseRef: () => refNode(graph, `refs/heads/${base.ref}`),
    changedFiles: () => pullFiles(repo, pull).length,
    commits: (page: PageArguments) =>
      connection(page, pullCommits(repo, pull), (sha) => ({
        __typename: "PullRequestCommit",
        commit: commitNode(graph, sha),
      })),
    closingIssuesReferences: (page: PageArguments & { userLinkedOnly: boolean }) =>
      connection(page, page.userLinkedOnly ? [] : closingIssues(repo, pull), graph.issue),
    stack: () => (stack ? stackNode(graph, stack) : null),
  };
}
