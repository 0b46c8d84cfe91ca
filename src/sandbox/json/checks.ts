import { suiteResult, suiteRuns } from "../domain/check-results.js";
import { openPulls } from "../domain/lookup.js";
import type { Scope } from "../hub.js";
import type { Annotation, CheckRun, CheckSuite, CommitStatus } from "../state.js";
import { appJson, type Json, nodeId, userJson } from "./accounts.js";
import { commitJson, encodePath, simpleCommitJson } from "./git.js";
import { pullReferenceJson } from "./pulls.js";
import { apiUrl, fullName, webUrl } from "./repository.js";

/** A pull request from a fork is never listed. */
function pullsJson(scope: Scope, { sha, branch }: CheckSuite): Json[] {
  return openPulls(scope.repo)
    .filter(({ head }) => head.repo === scope.repo && (head.sha === sha || head.ref === branch))
    .map((pull) => pullReferenceJson(scope, pull));
}

export function checkRunWebUrl({ hub, repo }: Scope, run: CheckRun): string {
  return `${webUrl(hub, repo)}/runs/${run.id}`;
}

export function checkRunJson(scope: Scope, run: CheckRun): Json {
  const { hub, repo } = scope;
  const url = `${apiUrl(hub, repo)}/check-runs/${run.id}`;
  return {
    id: run.id,
    node_id: nodeId("CheckRun", run.id),
    name: run.name,
    head_sha: run.suite.sha,
    external_id: run.externalId,
    url,
    html_url: checkRunWebUrl(scope, run),
    details_url: run.detailsUrl ?? `${hub.origin}/apps/${run.suite.app.slug}`,
    status: run.status,
    conclusion: run.conclusion,
    started_at: run.startedAt,
    completed_at: run.completedAt,
    output: {
      ...run.output,
      annotations_count: run.annotations.length,
      annotations_url: `${url}/annotations`,
    },
    check_suite: { id: run.suite.id },
    app: appJson(hub, run.suite.app),
    pull_requests: pullsJson(scope, run.suite),
  };
}

export function checkSuiteJson(scope: Scope, suite: CheckSuite): Json {
  const { hub, repo } = scope;
  const url = `${apiUrl(hub, repo)}/check-suites/${suite.id}`;
  const commit = repo.git.commit(suite.sha);
  return {
    id: suite.id,
    node_id: nodeId("CheckSuite", suite.id),
    head_branch: suite.branch,
    head_sha: suite.sha,
    ...suiteResult(repo, suite),
    url,
    before: commit.parents[0] ?? null,
    after: suite.sha,
    pull_requests: pullsJson(scope, suite),
    app: appJson(hub, suite.app),
    created_at: suite.createdAt,
    updated_at: suite.createdAt,
    head_commit: simpleCommitJson(commit),
    latest_check_runs_count: suiteRuns(repo, suite).length,
    check_runs_url: `${url}/check-runs`,
  };
}

export function annotationJson({ hub, repo }: Scope, run: CheckRun, annotation: Annotation): Json {
  return {
    start_column: null,
    end_column: null,
    title: null,
    raw_details: null,
    ...annotation,
    blob_href: `${webUrl(hub, repo)}/blob/${run.suite.sha}/${encodePath(annotation.path)}`,
  };
}

export function statusJson({ hub, repo }: Scope, status: CommitStatus): Json {
  return {
    id: status.id,
    node_id: nodeId("StatusContext", status.id),
    url: `${apiUrl(hub, repo)}/statuses/${status.sha}`,
    avatar_url: null,
    context: status.context,
    state: status.state,
    description: status.description,
    target_url: status.targetUrl,
    creator: userJson(hub, status.creator),
    created_at: status.createdAt,
    updated_at: status.createdAt,
  };
}

export function statusEventJson(scope: Scope, status: CommitStatus): Json {
  const { id, context, state, description, target_url, created_at, updated_at } = statusJson(
    scope,
    status,
  );
  return {
    id,
    context,
    state,
    description,
    target_url,
    created_at,
    updated_at,
    sha: status.sha,
    name: fullName(scope.repo),
    commit: commitJson(scope, status.sha),
    branches: [],
  };
}
