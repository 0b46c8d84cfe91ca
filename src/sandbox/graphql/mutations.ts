import { addComment } from "../domain/comments.js";
import { deleteIssue } from "../domain/deletion.js";
import { mergePull } from "../domain/merge.js";
import { dequeue, enqueue } from "../domain/merge-queue.js";
import { pin, unpin } from "../domain/pins.js";
import { REACTIONS, react } from "../domain/posts.js";
import { setDraft } from "../domain/pulls.js";
import { revertPull } from "../domain/revert.js";
import { setResolved } from "../domain/reviews.js";
import type { Issue, Pull } from "../state.js";
import type { Graph, Viewer } from "./graph.js";
import { refuseUnsupported, resolved } from "./nodes.js";
import { commentNode, reactionNode } from "./posts.js";
import { queueEntryNode } from "./pulls.js";
import { targetOf } from "./targets.js";

/** Each input has those of these fields that the schema requires of it. */
export interface Input {
  clientMutationId?: string;
  id: string;
  subjectId: string;
  pullRequestId: string;
  issueId: string;
  threadId: string;
  body: string;
  content: string;
  expectedHeadOid?: string;
  mergeMethod?: "MERGE" | "SQUASH" | "REBASE";
  commitHeadline?: string;
  commitBody?: string;
  jump?: boolean;
}

const METHODS = { MERGE: "merge", SQUASH: "squash", REBASE: "rebase" } as const;

export function repositoryMutations(viewer: Viewer): Record<string, (input: Input) => object> {
  const pullOf = (id: string): { graph: Graph; pull: Pull } => {
    const { graph, issue, post } = targetOf(viewer, id);
    return {
      graph,
      pull: resolved(
        issue?.kind === "pull" && post === issue ? issue : null,
        `a PullRequest with the id '${id}'`,
      ),
    };
  };
  const issueOf = (id: string): { graph: Graph; issue: Issue } => {
    const { graph, issue, post } = targetOf(viewer, id);
    return {
      graph,
      issue: resolved(
        issue?.kind === "issue" && post === issue ? issue : null,
        `an Issue with the id '${id}'`,
      ),
    };
  };
  const pinning =
    (change: typeof pin) =>
    (input: Input): object => {
      const { graph, issue } = issueOf(input.issueId);
      change(graph, issue);
      return { issue: graph.issue(issue) };
    };
  const drafting =
    (draft: boolean) =>
    (input: Input): object => {
      const { graph, pull } = pullOf(input.pullRequestId);
      setDraft(graph, pull, draft);
      return { pullRequest: graph.issue(pull) };
    };
  const resolving =
    (isResolved: boolean) =>
    (input: Input): object => {
      const { graph, issue, thread, node } = targetOf(viewer, input.threadId);
      setResolved(
        graph,
        resolved(issue?.kind === "pull" ? issue : null, "a review thread"),
        resolved(thread, "a review thread"),
        isResolved,
      );
      return { thread: node };
    };
  return {
    convertPullRequestToDraft: drafting(true),
    markPullRequestReadyForReview: drafting(false),
    resolveReviewThread: resolving(true),
    unresolveReviewThread: resolving(false),
    pinIssue: pinning(pin),
    unpinIssue: pinning(unpin),
    deleteIssue: (input) => {
      const { graph, issue } = issueOf(input.issueId);
      deleteIssue(graph, issue);
      return { repository: graph.repository(graph.repo) };
    },
    revertPullRequest: (input) => {
      const { graph, pull } = pullOf(input.pullRequestId);
      const revert = revertPull(graph, pull, input);
      return { pullRequest: graph.issue(pull), revertPullRequest: graph.issue(revert) };
    },
    addReaction: (input) => {
      const { graph, issue, post, node } = targetOf(viewer, input.subjectId);
      const [content] = resolved(
        Object.entries(REACTIONS).find(([, name]) => name === input.content),
        "a reaction",
      );
      const { reaction } = react(
        graph,
        resolved(issue, "a Reactable"),
        resolved(post, "a Reactable"),
        content,
      );
      return { reaction: reactionNode(graph, reaction), subject: node };
    },
    addComment: (input) => {
      const { graph, issue, post, node } = targetOf(viewer, input.subjectId);
      const subject = resolved(post === issue ? issue : null, "an issue or pull request");
      return {
        commentEdge: { node: commentNode(graph, subject, addComment(graph, subject, input.body)) },
        subject: node,
      };
    },
    mergePullRequest: (input) => {
      const { graph, pull } = pullOf(input.pullRequestId);
      mergePull(graph, pull, {
        method: METHODS[input.mergeMethod ?? "MERGE"],
        sha: input.expectedHeadOid,
        title: input.commitHeadline,
        message: input.commitBody,
      });
      return { pullRequest: graph.issue(pull) };
    },
    enqueuePullRequest: (input) => {
      refuseUnsupported(input, ["pullRequestId", "expectedHeadOid", "clientMutationId"]);
      const { graph, pull } = pullOf(input.pullRequestId);
      return {
        mergeQueueEntry: queueEntryNode(graph, enqueue(graph, pull, input.expectedHeadOid)),
      };
    },
    dequeuePullRequest: (input) => {
      const { graph, pull } = pullOf(input.id);
      return { mergeQueueEntry: queueEntryNode(graph, dequeue(graph, pull)) };
    },
  };
}
