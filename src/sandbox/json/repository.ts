import type { Hub } from "../hub.js";
import type { Repository } from "../state.js";
import { type Json, nodeId, userJson } from "./accounts.js";

const LINKS = {
  archive: "{archive_format}{/ref}",
  assignees: "assignees{/user}",
  blobs: "git/blobs{/sha}",
  branches: "branches{/branch}",
  collaborators: "collaborators{/collaborator}",
  comments: "comments{/number}",
  commits: "commits{/sha}",
  compare: "compare/{base}...{head}",
  contents: "contents/{+path}",
  contributors: "contributors",
  deployments: "deployments",
  downloads: "downloads",
  events: "events",
  forks: "forks",
  git_commits: "git/commits{/sha}",
  git_refs: "git/refs{/sha}",
  git_tags: "git/tags{/sha}",
  hooks: "hooks",
  issue_comment: "issues/comments{/number}",
  issue_events: "issues/events{/number}",
  issues: "issues{/number}",
  keys: "keys{/key_id}",
  labels: "labels{/name}",
  languages: "languages",
  merges: "merges",
  milestones: "milestones{/number}",
  notifications: "notifications{?since,all,participating}",
  pulls: "pulls{/number}",
  releases: "releases{/id}",
  stargazers: "stargazers",
  statuses: "statuses/{sha}",
  subscribers: "subscribers",
  subscription: "subscription",
  tags: "tags",
  teams: "teams",
  trees: "git/trees{/sha}",
};

export function fullName(repo: Repository): string {
  return `${repo.owner.login}/${repo.name}`;
}

export function apiUrl(hub: Hub, repo: Repository): string {
  return `${hub.origin}/repos/${fullName(repo)}`;
}

export function webUrl(hub: Hub, repo: Repository): string {
  return `${hub.origin}/${fullName(repo)}`;
}

export function repositoryJson(hub: Hub, repo: Repository): Json {
  const url = apiUrl(hub, repo);
  const web = webUrl(hub, repo);
  const forks = hub.state.repositories.filter((other) => other.parent === repo).length;
  const openIssues = [...repo.issues.values()].filter((issue) => issue.state === "open").length;
  const pushedAt = repo.activity.at(-1)?.at ?? repo.createdAt;
  return {
    id: repo.id,
    node_id: nodeId("Repository", repo.id),
    name: repo.name,
    full_name: fullName(repo),
    owner: userJson(hub, repo.owner),
    private: repo.private,
    visibility: repo.private ? "private" : "public",
    description: null,
    fork: repo.parent !== null,
    url,
    html_url: web,
    ...Object.fromEntries(
      Object.entries(LINKS).map(([name, path]) => [`${name}_url`, `${url}/${path}`]),
    ),
    git_url: `${web}.git`,
    ssh_url: `${web}.git`,
    clone_url: `${web}.git`,
    svn_url: web,
    mirror_url: null,
    homepage: null,
    language: null,
    license: null,
    topics: [],
    size: 0,
    default_branch: repo.defaultBranch,
    forks,
    forks_count: forks,
    network_count: forks,
    open_issues: openIssues,
    open_issues_count: openIssues,
    stargazers_count: 0,
    subscribers_count: 0,
    watchers: 0,
    watchers_count: 0,
    has_issues: !hub.withoutIssues.has(repo),
    has_projects: true,
    has_downloads: false,
    has_wiki: false,
    has_pages: false,
    has_discussions: false,
    is_template: false,
    archived: hub.archived.has(repo),
    disabled: false,
    created_at: repo.createdAt,
    updated_at: pushedAt,
    pushed_at: pushedAt,
  };
}
