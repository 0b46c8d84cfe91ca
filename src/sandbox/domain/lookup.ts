import { sameName } from "../access.js";
import type { FileChange } from "../git/diff.js";
import { fullName } from "../json/repository.js";
import type { Issue, Pull, Repository, Stack, State } from "../state.js";

const CLOSING_KEYWORD =
  /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):?[ \t]+(?:([\w.-]+\/[\w.-]+)?#|https?:\/\/[^\s/]+\/([\w.-]+\/[\w.-]+)\/issues\/)(\d+)\b/gi;
const CODE_OR_COMMENT = /```[\s\S]*?(?:```|$)|<!--[\s\S]*?(?:-->|$)|`[^`\n]*`/g;

export function issuesOf(repo: Repository): Issue[] {
  return [...repo.issues.values()].filter((issue) => issue.kind === "issue");
}

export function pullsOf(repo: Repository): Pull[] {
  return [...repo.issues.values()].filter((issue) => issue.kind === "pull");
}

export function openPulls(repo: Repository): Pull[] {
  return pullsOf(repo).filter((pull) => pull.state === "open");
}

export function hasOpenPull(repo: Repository, from: Pull["head"], into: string): boolean {
  return openPulls(repo).some(
    ({ head, base }) => head.repo === from.repo && head.ref === from.ref && base.ref === into,
  );
}

export function findPull(repo: Repository, number: number): Pull | undefined {
  const issue = repo.issues.get(number);
  return issue?.kind === "pull" ? issue : undefined;
}

export function findIssue(repo: Repository, number: number): Issue | undefined {
  const issue = repo.issues.get(number);
  return issue?.kind === "issue" ? issue : undefined;
}

export function stackOf(repo: Repository, pull: Pull): Stack | undefined {
  return repo.stacks.find((stack) => stack.pulls.includes(pull));
}

export function pullFiles(repo: Repository, pull: Pull, head = pull.head.sha): FileChange[] {
  return repo.git.diff(repo.git.mergeBase(pull.base.sha, head), head);
}

/** Commit ids, oldest first. */
export function pullCommits(repo: Repository, pull: Pull): string[] {
  return repo.git.commitsBetween(pull.base.sha, pull.head.sha);
}

/** For a commit on the default branch, the pull request that merged it; otherwise those that hold it. */
export function pullsWithCommit(repo: Repository, sha: string): Pull[] {
  return pullsOf(repo).filter(
    (pull) =>
      (pull.state === "open" || pull.merge) &&
      (pull.merge?.sha === sha || pullCommits(repo, pull).includes(sha)),
  );
}

/** The issues that a text names after a closing keyword. */
export function issuesClosedBy(repo: Repository, text: string): Issue[] {
  const matches = [...text.replace(CODE_OR_COMMENT, " ").matchAll(CLOSING_KEYWORD)];
  const issues = matches.flatMap(([, named, linked, number]) => {
    const isLocal = sameName(named ?? linked ?? fullName(repo), fullName(repo));
    return (isLocal && findIssue(repo, Number(number))) || [];
  });
  return [...new Set(issues)];
}

/** Keywords link only in a pull request into the default branch. */
export function closingIssues(repo: Repository, pull: Pull): Issue[] {
  const base = stackOf(repo, pull)?.baseRef ?? pull.base.ref;
  return base === repo.defaultBranch ? issuesClosedBy(repo, pull.body) : [];
}

/** In any repository, since a dependency may cross them. */
export function blockedIssues({ repositories }: State, blocker: Issue): Issue[] {
  return repositories.flatMap(issuesOf).filter((issue) => issue.blockedBy.includes(blocker));
}

/** Undefined once the issue or its repository is deleted. */
export function homeOf({ repositories }: State, issue: Issue): Repository | undefined {
  return repositories.find((repo) => repo.issues.get(issue.number) === issue);
}

export function parentIssue(repo: Repository, child: Issue): Issue | undefined {
  return issuesOf(repo).find((issue) => issue.subIssues.includes(child));
}
