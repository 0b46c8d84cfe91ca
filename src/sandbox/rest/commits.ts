import { reading } from "../access.js";
import { pullsWithCommit } from "../domain/lookup.js";
import { ApiError, found } from "../errors.js";
import type { Commit } from "../git/objects.js";
import { type Call, enter, param, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import { commitJson, encodePath, fileChangeJson } from "../json/git.js";
import { pullSummaryJson } from "../json/pulls.js";
import { apiUrl, webUrl } from "../json/repository.js";
import { REPO } from "./routes.js";

const MAX_FILES = 300;
const MAX_UNPAGED_COMMITS = 250;

export function commitAt(c: Call, { repo }: Scope): Commit {
  const commit = repo.git.findCommit(param(c, "ref"));
  if (!commit) {
    throw new ApiError(422, `No commit found for SHA: ${param(c, "ref")}`);
  }
  return commit;
}

function filesJson(scope: Scope, from: string | null, to: string): Json[] {
  return scope.repo.git
    .diff(from, to)
    .slice(0, MAX_FILES)
    .map((file) => fileChangeJson(scope, to, file));
}

function comparisonStatus(ahead: number, behind: number): string {
  if (ahead > 0) {
    return behind > 0 ? "diverged" : "ahead";
  }
  return behind > 0 ? "behind" : "identical";
}

function compare(c: Call, scope: Scope, range: string): Json {
  const { hub, repo } = scope;
  const [from, to] = range.split("...").map((name) => repo.git.findCommit(name)?.sha);
  const [base, head] = [found(from), found(to)];
  const mergeBase = found(
    repo.git.mergeBase(base, head),
    `No common ancestor between ${base} and ${head}.`,
  );
  const ahead = repo.git.commitsBetween(base, head);
  const behind = mergeBase === base ? 0 : repo.git.commitsBetween(head, base).length;
  const { page, per_page } = c.req.query();
  const commits = page || per_page ? pageOf(c, ahead) : ahead.slice(-MAX_UNPAGED_COMMITS);
  const web = `${webUrl(hub, repo)}/compare/${encodePath(range)}`;
  return {
    url: `${apiUrl(hub, repo)}/compare/${encodePath(range)}`,
    html_url: web,
    permalink_url: web,
    diff_url: `${web}.diff`,
    patch_url: `${web}.patch`,
    base_commit: commitJson(scope, base),
    merge_base_commit: commitJson(scope, mergeBase),
    status: comparisonStatus(ahead.length, behind),
    ahead_by: ahead.length,
    behind_by: behind,
    total_commits: ahead.length,
    commits: commits.map((sha) => commitJson(scope, sha)),
    // Files come on the first page only, and nothing says when there were more.
    ...((page ?? "1") === "1" && { files: filesJson(scope, mergeBase, head) }),
  };
}

export function mountCommits(server: Server): void {
  server.get(`${REPO}/compare/:range{.+}`, (c) =>
    c.json(compare(c, enter(c, reading("contents")), param(c, "range"))),
  );

  server.get(`${REPO}/commits`, (c) => {
    const scope = enter(c, reading("contents"));
    const { git, defaultBranch } = scope.repo;
    const head = found(git.findCommit(c.req.query("sha") ?? defaultBranch));
    return c.json(
      pageOf(c, git.history(head.sha, c.req.query("path") ?? null)).map((sha) =>
        commitJson(scope, sha),
      ),
    );
  });

  server.get(`${REPO}/commits/:ref/pulls`, (c) => {
    const scope = enter(c, reading("pull_requests"));
    return c.json(
      pageOf(c, pullsWithCommit(scope.repo, commitAt(c, scope).sha)).map((pull) =>
        pullSummaryJson(scope, pull),
      ),
    );
  });

  server.get(`${REPO}/commits/:ref{.+}`, (c) => {
    const scope = enter(c, reading("contents"));
    const { sha, parents } = commitAt(c, scope);
    return c.json({ ...commitJson(scope, sha), files: filesJson(scope, parents[0] ?? null, sha) });
  });
}
