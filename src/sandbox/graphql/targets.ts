import { canSee } from "../access.js";
import type { Hub } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import type { Account, Issue, Post, Pull, ReviewThread } from "../state.js";
import { suiteNode } from "./checks.js";
import type { Graph, Viewer } from "./graph.js";
import { pinNode } from "./issues.js";
import { type Node, numberIn, resolvedId } from "./nodes.js";
import { commentNode } from "./posts.js";
import { reviewNode, threadNode } from "./reviews.js";

/** What a node id stands for in a repository. */
export interface Target {
  graph: Graph;
  node(): Node;
  issue?: Issue | Pull;
  post?: Post;
  thread?: ReviewThread;
}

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

function findTarget(viewer: Viewer, id: string): Target | undefined {
  const number = numberIn(id);
  for (const graph of viewer.hub.state.repositories.map(viewer.within).filter(canSee)) {
    const { repo } = graph;
    if (nodeId("Repository", repo.id) === id) {
      return { graph, node: () => graph.repository(repo) };
    }
    const pin = repo.pins.find((each) => nodeId("PinnedIssue", each.id) === id);
    if (pin) {
      return { graph, node: () => pinNode(graph, pin) };
    }
    const suite = repo.checkSuites.find((each) => each.id === number);
    if (suite) {
      return { graph, node: () => suiteNode(graph, suite) };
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

export function targetOf(viewer: Viewer, id: string): Target {
  return resolvedId(findTarget(viewer, id), id);
}

export function findOwner(hub: Hub, id: string): Account | undefined {
  return hub.state.accounts.find(
    (account) => account.type !== "Bot" && nodeId(account.type, account.id) === id,
  );
}
