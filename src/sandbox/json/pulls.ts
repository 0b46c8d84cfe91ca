import { pullCommits, pullFiles, stackOf } from "../domain/lookup.js";
import type { Hub, Scope } from "../hub.js";
import type { Pull, Repository, Stack } from "../state.js";
import { type Json, nodeId, userJson } from "./accounts.js";
import { association, conversationJson, issueWebUrl } from "./issues.js";
import { apiUrl, repositoryJson } from "./repository.js";

function branchJson(hub: Hub, { repo, ref, sha }: Pull["head"]): Json {
  return {
    label: `${repo.owner.login}:${ref}`,
    ref,
    sha,
    user: userJson(hub, repo.owner),
    repo: repositoryJson(hub, repo),
  };
}

function stackPlaceJson(repo: Repository, stack: Stack, pull: Pull): Json {
  return {
    id: stack.id,
    number: stack.number,
    size: stack.pulls.length,
    position: stack.pulls.indexOf(pull) + 1,
    base: { ref: stack.baseRef, sha: repo.git.branch(stack.baseRef) ?? pull.base.sha },
  };
}

/** A pull request as lists give it. */
export function pullSummaryJson(scope: Scope, pull: Pull): Json {
  const { hub, repo } = scope;
  const repository = apiUrl(hub, repo);
  const url = `${repository}/pulls/${pull.number}`;
  const web = issueWebUrl(scope, pull);
  const links = Object.entries({
    html: web,
    issue: `${repository}/issues/${pull.number}`,
    comments: `${repository}/issues/${pull.number}/comments`,
    commits: `${url}/commits`,
    review_comments: `${url}/comments`,
    review_comment: `${repository}/pulls/comments{/number}`,
    statuses: `${repository}/statuses/${pull.head.sha}`,
  });
  const stack = stackOf(repo, pull);
  return {
    ...conversationJson(scope, pull),
    ...Object.fromEntries(links.map(([name, href]) => [`${name}_url`, href])),
    _links: {
      self: { href: url },
      ...Object.fromEntries(links.map(([name, href]) => [name, { href }])),
    },
    id: pull.pullId,
    url,
    diff_url: `${web}.diff`,
    patch_url: `${web}.patch`,
    user: userJson(hub, pull.author),
    author_association: association(scope, pull.author),
    draft: pull.draft,
    head: branchJson(hub, pull.head),
    base: branchJson(hub, { repo, ...pull.base }),
    ...(stack && { stack: stackPlaceJson(repo, stack, pull) }),
    requested_reviewers: [],
    requested_teams: [],
    auto_merge: null,
    created_at: pull.createdAt,
    updated_at: pull.updatedAt,
    merged_at: pull.merge?.at ?? null,
    merge_commit_sha: pull.merge?.sha ?? null,
  };
}

/** As webhooks and writes give it: whether it can be merged is still being worked out. */
export function pullJson(scope: Scope, pull: Pull): Json {
  const files = pullFiles(scope.repo, pull);
  return {
    ...pullSummaryJson(scope, pull),
    merged: pull.merge !== null,
    merged_by: pull.merge && userJson(scope.hub, pull.merge.by),
    mergeable: null,
    mergeable_state: "unknown",
    maintainer_can_modify: false,
    comments: pull.comments.length,
    review_comments: pull.threads.flatMap((thread) => thread.comments).length,
    commits: pullCommits(scope.repo, pull).length,
    additions: files.reduce((sum, file) => sum + file.additions, 0),
    deletions: files.reduce((sum, file) => sum + file.deletions, 0),
    changed_files: files.length,
  };
}

/** A pull request as checks and stacks refer to it. */
export function pullReferenceJson({ hub, repo }: Scope, pull: Pull): Json {
  const side = ({ repo: home, ref, sha }: Pull["head"]): Json => ({
    ref,
    sha,
    repo: { id: home.id, name: home.name, url: apiUrl(hub, home) },
  });
  return {
    id: pull.pullId,
    number: pull.number,
    url: `${apiUrl(hub, repo)}/pulls/${pull.number}`,
    head: side(pull.head),
    base: side({ repo, ...pull.base }),
  };
}

export function stackJson(scope: Scope, stack: Stack): Json {
  return {
    id: stack.id,
    number: stack.number,
    node_id: nodeId("PullRequestStack", stack.id),
    url: `${apiUrl(scope.hub, scope.repo)}/stacks/${stack.number}`,
    base: { ref: stack.baseRef },
    open: stack.pulls.some((pull) => pull.state === "open"),
    created_at: stack.createdAt,
    pull_requests: stack.pulls.map((pull) => ({
      ...pullReferenceJson(scope, pull),
      node_id: nodeId("PullRequest", pull.id),
      title: pull.title,
      state: pull.state,
      draft: pull.draft,
      merged_at: pull.merge?.at ?? null,
      html_url: issueWebUrl(scope, pull),
      user: userJson(scope.hub, pull.author),
    })),
  };
}
