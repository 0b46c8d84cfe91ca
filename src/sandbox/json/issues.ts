import { REACTIONS } from "../domain/posts.js";
import type { Scope } from "../hub.js";
import type { Account, Issue, Label, Post, Pull, Reaction } from "../state.js";
import { appJson, type Json, nodeId, userJson } from "./accounts.js";
import { apiUrl, webUrl } from "./repository.js";

export function issueWebUrl({ hub, repo }: Scope, issue: Issue | Pull): string {
  return `${webUrl(hub, repo)}/${issue.kind === "pull" ? "pull" : "issues"}/${issue.number}`;
}

/** Membership is private here, so members show as contributors: this field proves no permission. */
export function association({ hub, repo }: Scope, account: Account): string {
  if (hub.state.members.has(account)) {
    return "CONTRIBUTOR";
  }
  return repo.collaborators.has(account) ? "COLLABORATOR" : "NONE";
}

export function labelJson({ hub, repo }: Scope, label: Label): Json {
  return {
    ...label,
    node_id: nodeId("Label", label.id),
    url: `${apiUrl(hub, repo)}/labels/${encodeURIComponent(label.name)}`,
    default: false,
    archived_at: null,
    archived_by: null,
  };
}

export function reactionJson({ hub }: Scope, { id, user, content, createdAt }: Reaction): Json {
  return {
    id,
    node_id: nodeId("Reaction", id),
    user: userJson(hub, user),
    content,
    created_at: createdAt,
  };
}

/** The fields that issues, comments and review comments share. */
export function postJson(scope: Scope, post: Post, url: string): Json {
  const counts = Object.keys(REACTIONS).map((name) => [
    name,
    post.reactions.filter(({ content }) => content === name).length,
  ]);
  return {
    id: post.id,
    url,
    user: userJson(scope.hub, post.author),
    body: post.body,
    author_association: association(scope, post.author),
    created_at: post.createdAt,
    updated_at: post.updatedAt,
    reactions: {
      url: `${url}/reactions`,
      total_count: post.reactions.length,
      ...Object.fromEntries(counts),
    },
  };
}

/** The fields that a pull request has both as an issue and as itself. */
export function conversationJson(scope: Scope, issue: Issue | Pull): Json {
  const assignees = issue.assignees.map((account) => userJson(scope.hub, account));
  return {
    node_id: nodeId(issue.kind === "pull" ? "PullRequest" : "Issue", issue.id),
    number: issue.number,
    html_url: issueWebUrl(scope, issue),
    title: issue.title,
    body: issue.body || null,
    state: issue.state,
    labels: issue.labels.map((label) => labelJson(scope, label)),
    assignee: assignees[0] ?? null,
    assignees,
    milestone: null,
    locked: issue.locked,
    active_lock_reason: null,
    closed_at: issue.closedAt,
  };
}

export function issueJson(scope: Scope, issue: Issue | Pull): Json {
  const repository = apiUrl(scope.hub, scope.repo);
  const url = `${repository}/issues/${issue.number}`;
  const web = issueWebUrl(scope, issue);
  return {
    ...postJson(scope, issue, url),
    ...conversationJson(scope, issue),
    repository_url: repository,
    labels_url: `${url}/labels{/name}`,
    comments_url: `${url}/comments`,
    events_url: `${url}/events`,
    comments: issue.comments.length,
    state_reason: issue.stateReason,
    ...(issue.kind === "pull" && {
      draft: issue.draft,
      pull_request: {
        url: `${repository}/pulls/${issue.number}`,
        html_url: web,
        diff_url: `${web}.diff`,
        patch_url: `${web}.patch`,
        ...(issue.merge && { merged_at: issue.merge.at }),
      },
    }),
  };
}

export function commentJson(scope: Scope, issue: Issue | Pull, comment: Post): Json {
  const repository = apiUrl(scope.hub, scope.repo);
  return {
    ...postJson(scope, comment, `${repository}/issues/comments/${comment.id}`),
    node_id: nodeId("IssueComment", comment.id),
    html_url: `${issueWebUrl(scope, issue)}#issuecomment-${comment.id}`,
    issue_url: `${repository}/issues/${issue.number}`,
    performed_via_github_app: comment.app && appJson(scope.hub, comment.app),
  };
}
