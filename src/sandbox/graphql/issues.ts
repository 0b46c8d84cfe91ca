import { permit, reading } from "../access.js";
import { blockedIssues, closingIssues, parentIssue, pullsOf } from "../domain/lookup.js";
import { nodeId } from "../json/accounts.js";
import type { Issue, Pin } from "../state.js";
import { accountNode } from "./accounts.js";
import type { Graph } from "./graph.js";
import { connection, type Node, type PageArguments } from "./nodes.js";
import { conversationNode } from "./posts.js";
import { projectItemsField } from "./projects/nodes.js";

export function pinNode(graph: Graph, { id, issue, by }: Pin): Node {
  return {
    __typename: "PinnedIssue",
    id: nodeId("PinnedIssue", id),
    databaseId: id,
    issue: () => graph.issue(issue),
    pinnedBy: accountNode(graph.hub, by),
    repository: () => graph.repository(graph.repo),
  };
}

export function issueNode(graph: Graph, issue: Issue): Node {
  const { repo } = graph;
  permit(graph, reading("issues"));
  return {
    ...conversationNode(graph, issue),
    state: issue.state.toUpperCase(),
    stateReason: issue.stateReason?.toUpperCase() ?? null,
    isPinned: repo.pins.some((pin) => pin.issue === issue),
    projectItems: projectItemsField(graph, issue),
    repository: () => graph.repository(repo),
    blockedBy: (page: PageArguments) => connection(page, issue.blockedBy, graph.issue),
    blocking: (page: PageArguments) => connection(page, blockedIssues(repo, issue), graph.issue),
    subIssues: (page: PageArguments) => connection(page, issue.subIssues, graph.issue),
    parent: () => {
      const parent = parentIssue(repo, issue);
      return parent ? graph.issue(parent) : null;
    },
    closedByPullRequestsReferences: (
      page: PageArguments & { includeClosedPrs: boolean; userLinkedOnly: boolean },
    ) => {
      const linked = pullsOf(repo).filter(
        (pull) => !page.userLinkedOnly && closingIssues(repo, pull).includes(issue),
      );
      return connection(
        page,
        linked.filter((pull) => page.includeClosedPrs || pull.state === "open" || pull.merge),
        graph.issue,
      );
    },
  };
}
