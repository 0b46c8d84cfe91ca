import { canSee, forbidden, permit, reading } from "../access.js";
import { blockedIssues, closingIssues, homeOf, parentIssue, pullsOf } from "../domain/lookup.js";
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

/** An issue that the viewer can't see is a null and an error. */
function related(graph: Graph, page: PageArguments, issues: Issue[]): Node {
  const existing = issues.filter((issue) => homeOf(graph.hub.state, issue));
  return connection(page, existing, (issue) => {
    const home = graph.within(homeOf(graph.hub.state, issue) ?? graph.repo);
    return canSee(home) ? home.issue(issue) : forbidden(graph.actor, "You can't see this issue.");
  });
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
    blockedBy: (page: PageArguments) => related(graph, page, issue.blockedBy),
    blocking: (page: PageArguments) => related(graph, page, blockedIssues(graph.hub.state, issue)),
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
