import { permit, reading, sameName } from "../access.js";
import { findIssue, findPull, issuesOf, pullsOf } from "../domain/lookup.js";
import type { Scope } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import { fullName, webUrl } from "../json/repository.js";
import { changedSince, listed } from "../rest/listing.js";
import type { Issue, Pull } from "../state.js";
import { expressionNode, objectNode, refNode } from "./git.js";
import type { Graph } from "./graph.js";
import { issueNode, pinNode } from "./issues.js";
import { connection, type Node, type PageArguments, refuseUnsupported, resolved } from "./nodes.js";
import { labelNode } from "./posts.js";
import { ownerNode, projectFields } from "./projects/nodes.js";
import { pullNode, pullState, queueEntryNode } from "./pulls.js";

interface Listing extends PageArguments {
  states?: string[] | null;
  labels?: string[] | null;
  orderBy?: { field: string; direction: string } | null;
  filterBy?: { since?: string | null; states?: string[]; labels?: string[] } | null;
  headRefName?: string | null;
  baseRefName?: string | null;
}

export function graphOf({ hub, repo, actor }: Scope): Graph {
  const graph: Graph = {
    hub,
    repo,
    actor,
    within: (other) => graphOf({ hub, repo: other, actor }),
    repository: (other) => repositoryNode(graph.within(other)),
    issue: (issue) => (issue.kind === "pull" ? pullNode(graph, issue) : issueNode(graph, issue)),
  };
  return graph;
}

function list(graph: Graph, items: (Issue | Pull)[], page: Listing): Node {
  refuseUnsupported(page.filterBy, ["since", "states", "labels"]);
  const states = page.states ?? page.filterBy?.states;
  const labels = page.labels ?? page.filterBy?.labels;
  const chosen = items.filter(
    (item) =>
      (states?.includes(item.kind === "pull" ? pullState(item) : item.state.toUpperCase()) ??
        true) &&
      (labels?.some((name) => item.labels.some((label) => sameName(label.name, name))) ?? true) &&
      changedSince(item, page.filterBy?.since),
  );
  const sort = page.orderBy?.field === "UPDATED_AT" ? "updated" : "created";
  const direction = page.orderBy?.direction === "DESC" ? "desc" : "asc";
  return connection(page, listed(chosen, { state: "all", sort, direction }), graph.issue);
}

function repositoryNode(graph: Graph): Node {
  const { hub, repo } = graph;
  type Numbered = { number: number };
  return {
    __typename: "Repository",
    id: nodeId("Repository", repo.id),
    databaseId: repo.id,
    name: repo.name,
    nameWithOwner: fullName(repo),
    owner: () => ownerNode(graph, repo.owner),
    ...projectFields(graph, repo.owner, repo),
    url: webUrl(hub, repo),
    isPrivate: repo.private,
    isArchived: hub.archived.has(repo),
    hasIssuesEnabled: !hub.withoutIssues.has(repo),
    isFork: repo.parent !== null,
    defaultBranchRef: () => refNode(graph, `refs/heads/${repo.defaultBranch}`),
    ref: ({ qualifiedName }: { qualifiedName: string }) => refNode(graph, qualifiedName),
    object: ({ oid, expression }: { oid?: string; expression?: string }) =>
      oid ? objectNode(graph, oid) : expressionNode(graph, expression ?? ""),
    labels: (page: PageArguments) => connection(page, repo.labels, labelNode),
    issue: ({ number }: Numbered) =>
      graph.issue(resolved(findIssue(repo, number), `an Issue with the number of ${number}`)),
    pullRequest: ({ number }: Numbered) =>
      graph.issue(resolved(findPull(repo, number), `a PullRequest with the number of ${number}`)),
    issueOrPullRequest: ({ number }: Numbered) =>
      graph.issue(
        resolved(repo.issues.get(number), `an issue or pull request with the number of ${number}`),
      ),
    issues: (page: Listing) => list(graph, issuesOf(repo), page),
    pinnedIssues: (page: PageArguments) =>
      connection(page, repo.pins, (pin) => pinNode(graph, pin)),
    pullRequests: (page: Listing) => {
      const chosen = pullsOf(repo).filter(
        ({ head, base }) =>
          head.ref === (page.headRefName ?? head.ref) &&
          base.ref === (page.baseRefName ?? base.ref),
      );
      return list(graph, chosen, page);
    },
    mergeQueue: ({ branch }: { branch?: string | null }) => {
      permit(graph, reading("merge_queues"));
      const entries = (page: PageArguments): Node =>
        connection(page, repo.queue, (entry) => queueEntryNode(graph, entry));
      return (branch ?? repo.defaultBranch) === repo.defaultBranch
        ? { id: nodeId("MergeQueue", repo.id), entries }
        : null;
    },
  };
}
