import { atLeast, roleOf } from "../access.js";
import { nodeId } from "../json/accounts.js";
import { issueWebUrl } from "../json/issues.js";
import type { Pull, Review, ReviewThread } from "../state.js";
import { accountNode } from "./accounts.js";
import { commitNode } from "./git.js";
import type { Graph } from "./graph.js";
import { connection, type Node, type PageArguments } from "./nodes.js";
import { postNode } from "./posts.js";

export function reviewNode(graph: Graph, pull: Pull, review: Review): Node {
  return {
    ...postNode(
      graph,
      "PullRequestReview",
      review,
      `${issueWebUrl(graph, pull)}#pullrequestreview-${review.id}`,
    ),
    state: review.state,
    submittedAt: review.createdAt,
    commit: () => commitNode(graph, review.commit),
  };
}

export function threadNode(graph: Graph, pull: Pull, thread: ReviewThread): Node {
  return {
    __typename: "PullRequestReviewThread",
    id: nodeId("PullRequestReviewThread", thread.id),
    path: thread.path,
    line: thread.line,
    isResolved: thread.resolvedBy !== null,
    resolvedBy: thread.resolvedBy && accountNode(graph.hub, thread.resolvedBy),
    comments: (page: PageArguments) =>
      connection(page, thread.comments, (comment) =>
        postNode(
          graph,
          "PullRequestReviewComment",
          comment,
          `${issueWebUrl(graph, pull)}#discussion_r${comment.id}`,
        ),
      ),
  };
}

/** The fields of a pull request that tell of its review. */
export function reviewFields(graph: Graph, pull: Pull): Record<string, unknown> {
  const toNode = (review: Review): Node => reviewNode(graph, pull, review);
  return {
    reviews: (page: PageArguments & { states?: string[]; author?: string }) => {
      const chosen = pull.reviews.filter(
        ({ state, author }) =>
          (page.states?.includes(state) ?? true) && author.login === (page.author ?? author.login),
      );
      return connection(page, chosen, toNode);
    },
    latestOpinionatedReviews: (page: PageArguments & { writersOnly: boolean }) => {
      const opinions = pull.reviews.filter(
        ({ state, author }) =>
          state !== "COMMENTED" &&
          (!page.writersOnly || atLeast(roleOf(graph.hub, graph.repo, author), "write")),
      );
      return connection(
        page,
        [...new Map(opinions.map((review) => [review.author, review])).values()],
        toNode,
      );
    },
    reviewThreads: (page: PageArguments) =>
      connection(page, pull.threads, (thread) => threadNode(graph, pull, thread)),
  };
}
