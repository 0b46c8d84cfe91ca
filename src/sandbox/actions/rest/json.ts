import type { Hub } from "../../hub.js";
import { type Json, nodeId, userJson } from "../../json/accounts.js";
import { simpleCommitJson } from "../../json/git.js";
import { apiUrl, repositoryJson, webUrl } from "../../json/repository.js";
import type { Repository } from "../../state.js";
import type { Artifact } from "../artifacts/store.js";
import type { JobRecord } from "../job/records.js";
import { type Attempt, type Run, refName, runPath, type WorkflowIdentity } from "../runs/run.js";

export function runUrl(hub: Hub, run: Run): string {
  return `${apiUrl(hub, run.repo)}/actions/runs/${run.id}`;
}

export function workflowJson(hub: Hub, repo: Repository, workflow: WorkflowIdentity): Json {
  return {
    ...workflow,
    node_id: nodeId("Workflow", workflow.id),
    state: repo.disabledWorkflows.has(workflow.path) ? "disabled_manually" : "active",
    created_at: repo.createdAt,
    updated_at: repo.createdAt,
    url: `${apiUrl(hub, repo)}/actions/workflows/${workflow.id}`,
    html_url: `${webUrl(hub, repo)}/blob/${repo.defaultBranch}/${workflow.path}`,
    badge_url: `${webUrl(hub, repo)}/actions/workflows/${workflow.id}/badge.svg`,
  };
}

export function runJson(hub: Hub, run: Run, attempt: Attempt): Json {
  const { repo, workflow } = run;
  const url = runUrl(hub, run);
  const repository = repositoryJson(hub, repo);
  return {
    id: run.id,
    node_id: nodeId("WorkflowRun", run.id),
    // Where there is a `run-name`, GitHub gives it in place of the workflow's name.
    name: run.title,
    display_title: run.title,
    run_number: run.number,
    run_attempt: attempt.number,
    event: "workflow_dispatch",
    status: attempt.status,
    conclusion: attempt.conclusion,
    workflow_id: workflow.id,
    path: workflow.path,
    referenced_workflows: [],
    check_suite_id: run.checkSuiteId,
    check_suite_node_id: nodeId("CheckSuite", run.checkSuiteId),
    head_branch: refName(run),
    head_sha: run.sha,
    head_commit: simpleCommitJson(repo.git.commit(run.sha)),
    pull_requests: [],
    actor: userJson(hub, run.actor.account),
    triggering_actor: userJson(hub, attempt.triggeredBy.account),
    created_at: run.createdAt,
    updated_at: attempt.updatedAt,
    run_started_at: attempt.startedAt,
    url,
    html_url: hub.origin + runPath(run),
    jobs_url: `${url}/jobs`,
    logs_url: `${url}/logs`,
    artifacts_url: `${url}/artifacts`,
    cancel_url: `${url}/cancel`,
    rerun_url: `${url}/rerun`,
    previous_attempt_url: attempt.number > 1 ? `${url}/attempts/${attempt.number - 1}` : null,
    check_suite_url: `${apiUrl(hub, repo)}/check-suites/${run.checkSuiteId}`,
    workflow_url: `${apiUrl(hub, repo)}/actions/workflows/${workflow.id}`,
    repository,
    head_repository: repository,
  };
}

export function jobJson(hub: Hub, run: Run, attempt: Attempt, job: JobRecord): Json {
  const hadRunner = job.started_at !== null;
  return {
    id: job.id,
    node_id: nodeId("CheckRun", job.id),
    run_id: run.id,
    run_url: runUrl(hub, run),
    run_attempt: attempt.number,
    workflow_name: run.title,
    head_branch: refName(run),
    head_sha: run.sha,
    name: job.name,
    status: job.status,
    conclusion: job.conclusion,
    created_at: job.created_at,
    started_at: job.started_at ?? job.created_at,
    completed_at: job.completed_at,
    steps: job.steps.map(({ name, conclusion, started_at, completed_at }, index) => ({
      number: index + 1,
      name,
      status: conclusion === null ? "in_progress" : "completed",
      conclusion,
      started_at,
      completed_at,
    })),
    labels: job.labels,
    runner_id: hadRunner ? 1 : null,
    runner_name: hadRunner ? "sandbox" : null,
    runner_group_id: null,
    runner_group_name: null,
    url: `${apiUrl(hub, run.repo)}/actions/jobs/${job.id}`,
    html_url: `${hub.origin}${runPath(run)}/job/${job.id}`,
    check_run_url: `${apiUrl(hub, run.repo)}/check-runs/${job.id}`,
  };
}

export function artifactJson(hub: Hub, artifact: Artifact, expired: boolean): Json {
  const { run } = artifact.grant;
  const url = `${apiUrl(hub, run.repo)}/actions/artifacts/${artifact.id}`;
  return {
    id: artifact.id,
    node_id: nodeId("Artifact", artifact.id),
    name: artifact.name,
    size_in_bytes: artifact.bytes.length,
    digest: artifact.digest,
    expired,
    created_at: artifact.createdAt,
    updated_at: artifact.createdAt,
    expires_at: artifact.expiresAt,
    url,
    archive_download_url: `${url}/zip`,
    workflow_run: {
      id: run.id,
      repository_id: run.repo.id,
      head_repository_id: run.repo.id,
      head_branch: refName(run),
      head_sha: run.sha,
    },
  };
}
