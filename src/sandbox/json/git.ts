import type { FileChange } from "../git/diff.js";
import { type Commit, NO_COMMIT } from "../git/objects.js";
import type { RefUpdate } from "../git/store.js";
import type { Scope } from "../hub.js";
import { type Json, nodeId } from "./accounts.js";
import { apiUrl, repositoryJson, webUrl } from "./repository.js";

const MAX_PUSH_COMMITS = 2048;
const UNSIGNED = {
  verified: false,
  reason: "unsigned",
  signature: null,
  payload: null,
  verified_at: null,
};

export function encodePath(path: string): string {
  // A round trip through bytes mends the lone surrogates that would make the encoder throw.
  return Buffer.from(path).toString().split("/").map(encodeURIComponent).join("/");
}

export function simpleCommitJson({ sha, tree, message, author, committer }: Commit): Json {
  return {
    id: sha,
    tree_id: tree,
    message,
    timestamp: committer.date,
    author: { name: author.name, email: author.email },
    committer: { name: committer.name, email: committer.email },
  };
}

function commitLinks({ hub, repo }: Scope, sha: string, route: "commits" | "git/commits"): Json {
  return {
    sha,
    url: `${apiUrl(hub, repo)}/${route}/${sha}`,
    html_url: `${webUrl(hub, repo)}/commit/${sha}`,
  };
}

function commitDetails({ hub, repo }: Scope, { author, committer, message, tree }: Commit): Json {
  return {
    author,
    committer,
    message,
    tree: { sha: tree, url: `${apiUrl(hub, repo)}/git/trees/${tree}` },
    verification: UNSIGNED,
  };
}

/** As the routes under `/git` give it. */
export function gitCommitJson(scope: Scope, sha: string): Json {
  const commit = scope.repo.git.commit(sha);
  return {
    ...commitLinks(scope, sha, "git/commits"),
    ...commitDetails(scope, commit),
    node_id: nodeId("Commit", `${scope.repo.id}:${sha}`),
    parents: commit.parents.map((parent) => commitLinks(scope, parent, "git/commits")),
  };
}

export function commitJson(scope: Scope, sha: string): Json {
  const commit = scope.repo.git.commit(sha);
  const repository = apiUrl(scope.hub, scope.repo);
  return {
    ...commitLinks(scope, sha, "commits"),
    node_id: nodeId("Commit", `${scope.repo.id}:${sha}`),
    comments_url: `${repository}/commits/${sha}/comments`,
    commit: {
      ...commitDetails(scope, commit),
      url: `${repository}/git/commits/${sha}`,
      comment_count: 0,
    },
    author: null,
    committer: null,
    parents: commit.parents.map((parent) => commitLinks(scope, parent, "commits")),
  };
}

export function fileChangeJson({ hub, repo }: Scope, head: string, file: FileChange): Json {
  const path = encodePath(file.path);
  return {
    sha: file.sha,
    filename: file.path,
    status: file.status,
    additions: file.additions,
    deletions: file.deletions,
    changes: file.additions + file.deletions,
    blob_url: `${webUrl(hub, repo)}/blob/${head}/${path}`,
    raw_url: `${webUrl(hub, repo)}/raw/${head}/${path}`,
    contents_url: `${apiUrl(hub, repo)}/contents/${path}?ref=${head}`,
    ...(file.patch !== null && { patch: file.patch }),
    ...(file.previousPath !== null && { previous_filename: file.previousPath }),
  };
}

export function refJson({ hub, repo }: Scope, ref: string, sha: string): Json {
  const type = repo.git.object(sha)?.type;
  return {
    ref,
    node_id: nodeId("Ref", `${repo.id}:${ref}`),
    url: `${apiUrl(hub, repo)}/git/${encodePath(ref)}`,
    object: { type, sha, url: `${apiUrl(hub, repo)}/git/${type}s/${sha}` },
  };
}

export function pushJson({ hub, repo, actor }: Scope, update: RefUpdate, forced: boolean): Json {
  const { before, after } = update;
  const web = webUrl(hub, repo);
  const pushed = (sha: string): Json => ({
    ...simpleCommitJson(repo.git.commit(sha)),
    distinct: true,
    url: `${web}/commit/${sha}`,
  });
  const head = after === NO_COMMIT ? null : repo.git.findCommit(after);
  const start = repo.git.findCommit(before === NO_COMMIT ? repo.defaultBranch : before);
  const commits = head && start ? repo.git.commitsBetween(start.sha, head.sha) : [];
  const seconds = (time: string): number => Date.parse(time) / 1000;
  return {
    ...update,
    created: before === NO_COMMIT,
    deleted: after === NO_COMMIT,
    forced,
    base_ref: null,
    compare: `${web}/compare/${before.slice(0, 12)}...${after.slice(0, 12)}`,
    commits: commits.slice(-MAX_PUSH_COMMITS).map(pushed),
    head_commit: head && pushed(head.sha),
    pusher: { name: actor.account.login, email: null },
    // In this event alone, two of the repository's times are numbers.
    repository: {
      ...repositoryJson(hub, repo),
      created_at: seconds(repo.createdAt),
      pushed_at: seconds(hub.clock.timestamp()),
    },
  };
}
