import { canSee, findRepository } from "../access.js";
import { addComment } from "../domain/comments.js";
import { deleteIssue } from "../domain/deletion.js";
import { mergePull } from "../domain/merge.js";
import { dequeue, enqueue } from "../domain/merge-queue.js";
import { pin, unpin } from "../domain/pins.js";
import { REACTIONS, react } from "../domain/posts.js";
import { setDraft } from "../domain/pulls.js";
import { revertPull } from "../domain/revert.js";
import { setResolved } from "../domain/reviews.js";
import type { Hub } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import type { Actor, Issue, Post, Pull, ReviewThread } from "../state.js";
import { accountNode } from "./accounts.js";
import type { Graph } from "./graph.js";
import { type Node, refuseUnsupported, resolved } from "./nodes.js";
import { commentNode, reactionNode } from "./posts.js";
import { queueEntryNode } from "./pulls.js";
import { graphOf } from "./repository.js";
import { reviewNode, threadNode } from "./reviews.js";

/** What a node id stands for. */
interface Target {
  graph: Graph;
  node(): Node;
  issue?: Issue | Pull;
  post?: Post;
  thread?: ReviewThread;
}

/** Each input has those of these fields that the schema requires of it. */
interface Input {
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

function findWithin(graph: Graph, issue: Issue | Pull, id: number): Target | undefined {
  if (issue.id === id) {
    return { graph, issue, post: issue, node: () => graph.issue(issue) };
  }
  const comment = issue.comments.find((post) => post.id === id);
  if (comment || issue.kind === "issue") {
    return (
      comment && { graph, issue, post: comment, node: () => commentNode(graph, issue, comment) }
    );
  }
  const review = issue.reviews.find((post) => post.id === id);
  if (review) {
    return { graph, issue, post: review, node: () => reviewNode(graph, issue, review) };
  }
  const thread = issue.threads.find((each) => each.id === id);
  return thread && { graph, issue, thread, node: () => threadNode(graph, issue, thread) };
}

function findTarget(hub: Hub, actor: Actor, id: string): Target | undefined {
  const number = Number(Buffer.from(id.slice(id.indexOf("_") + 1), "base64url").toString());
  for (const repo of hub.state.repositories.filter((each) => canSee({ hub, repo: each, actor }))) {
    const graph = graphOf({ hub, repo, actor });
    if (nodeId("Repository", repo.id) === id) {
      return { graph, node: () => graph.repository(repo) };
    }
    for (const issue of repo.issues.values()) {
      const target = findWithin(graph, issue, number);
      if (target) {
        return target;
      }
    }
  }
  return undefined;
}

function mutations(targetOf: (id: string) => Target): Record<string, (input: Input) => object> {
  const pullOf = (id: string): { graph: Graph; pull: Pull } => {
    const { graph, issue, post } = targetOf(id);
    return {
      graph,
      pull: resolved(
        issue?.kind === "pull" && post === issue ? issue : null,
        `a PullRequest with the id '${id}'`,
      ),
    };
  };
  const issueOf = (id: string): { graph: Graph; issue: Issue } => {
    const { graph, issue, post } = targetOf(id);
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
      const { graph, issue, thread, node } = targetOf(input.threadId);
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
      const { graph, issue, post, node } = targetOf(input.subjectId);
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
      const { graph, issue, post, node } = targetOf(input.subjectId);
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

/** The fields of Query and Mutation, as one caller sees them. */
export function rootFields(hub: Hub, actor: Actor): Record<string, unknown> {
  const targetOf = (id: string): Target =>
    resolved(findTarget(hub, actor, id), `a node with the global id of '${id}'`);
  const mutationFields = Object.entries(mutations(targetOf)).map(([name, mutate]) => [
    name,
    ({ input }: { input: Input }) => ({
      clientMutationId: input.clientMutationId ?? null,
      ...mutate(input),
    }),
  ]);
  return {
    ...Object.fromEntries(mutationFields),
    viewer: { ...accountNode(hub, actor.account), login: actor.account.login },
    node: ({ id }: { id: string }) => targetOf(id).node(),
    repository: ({ owner, name }: { owner: string; name: string }) => {
      const named = findRepository(hub, owner, name);
      const repo = resolved(
        named && canSee({ hub, repo: named, actor }) ? named : null,
        `a Repository with the name '${owner}/${name}'`,
      );
      return graphOf({ hub, repo, actor }).repository(repo);
    },
  };
}
