import { actionsApp } from "../../access.js";
import { found } from "../../errors.js";
import type { Hub } from "../../hub.js";
import { userJson } from "../../json/accounts.js";
import { fullName, repositoryJson, webUrl } from "../../json/repository.js";
import type { Permissions } from "../../state.js";
import { emit } from "../../webhooks/emit.js";
import type { ArtifactStore } from "../artifacts/store.js";
import type { RunContexts } from "../job/job-state.js";
import { runJson, workflowJson } from "../rest/json.js";
import { secretsOf } from "../secrets.js";
import type { Job } from "../workflow/schema.js";
import { hangJobsOnCommit } from "./check-runs.js";
import { type Run, refName } from "./run.js";
import type { JobAccess, RunEvent, SchedulerHost } from "./scheduler.js";

export function schedulerHost(hub: Hub, artifacts: ArtifactStore): SchedulerHost {
  return {
    now: () => hub.clock.timestamp(),
    nextId: () => hub.nextId(),
    contexts: (run) => contextsOf(hub, run),
    grantAccess: (run, job) => grantAccess(hub, artifacts, run, job),
    announce: (event, run) => announce(hub, event, run),
  };
}

function announce(hub: Hub, action: RunEvent, run: Run): void {
  const [attempt] = run.attempts;
  if (action === "completed") {
    hangJobsOnCommit(hub, run);
  }
  emit({ hub, repo: run.repo, actor: attempt.triggeredBy }, "workflow_run", {
    action,
    workflow_run: runJson(hub, run, attempt),
    workflow: workflowJson(hub, run.repo, run.workflow),
  });
}

function contextsOf(hub: Hub, run: Run): RunContexts {
  const { repo, workflow, actor } = run;
  const [attempt] = run.attempts;
  const github = {
    actor: actor.account.login,
    actor_id: String(actor.account.id),
    triggering_actor: attempt.triggeredBy.account.login,
    api_url: hub.origin,
    graphql_url: `${hub.origin}/graphql`,
    // @actions/artifact takes any other local host for Enterprise Server, and refuses to upload.
    server_url: hub.isEnterpriseServer
      ? hub.origin
      : `http://github.localhost:${new URL(hub.origin).port}`,
    repository: fullName(repo),
    repository_id: String(repo.id),
    repository_owner: repo.owner.login,
    repository_owner_id: String(repo.owner.id),
    base_ref: "",
    head_ref: "",
    ref: run.ref,
    ref_name: refName(run),
    ref_type: run.ref.startsWith("refs/tags/") ? "tag" : "branch",
    sha: run.sha,
    run_id: String(run.id),
    run_number: String(run.number),
    run_attempt: String(attempt.number),
    retention_days: "90",
    workflow: workflow.name,
    workflow_ref: `${fullName(repo)}/${workflow.path}@${run.ref}`,
    workflow_sha: run.sha,
    event_name: "workflow_dispatch",
    event: {
      // Unlike the `inputs` context, the event has only strings.
      inputs: Object.fromEntries(
        Object.entries(run.inputs).map(([name, value]) => [name, String(value)]),
      ),
      ref: run.ref,
      workflow: workflow.path,
      repository: repositoryJson(hub, repo),
      sender: userJson(hub, actor.account),
    },
  };
  const vars = Object.fromEntries([...repo.variables].map(([name, { value }]) => [name, value]));
  return { github, inputs: run.inputs, vars };
}

function grantAccess(hub: Hub, artifacts: ArtifactStore, run: Run, job: Job): JobAccess {
  const { repo } = run;
  const app = actionsApp(hub);
  const permissions = tokenPermissions(
    job.permissions ?? run.definition?.permissions,
    app.permissions,
  );
  const grant = { permissions, repositoryIds: [repo.id] };
  const { token } = hub.tokens.issue({ account: app.bot, app, grant });
  const runtimeToken = artifacts.grant(run, run.attempts[0].number);
  return {
    repository: {
      fullName: fullName(repo),
      gitDir: permissions.contents === undefined ? null : repo.git.directory,
      cloneUrl: `${webUrl(hub, repo)}.git`,
      branch: run.ref.startsWith("refs/heads/") ? refName(run) : null,
      sha: run.sha,
    },
    token,
    secrets: Object.fromEntries([...secretsOf(repo)].map(([name, { value }]) => [name, value])),
    runtimeEnv: { ACTIONS_RUNTIME_TOKEN: runtimeToken, ACTIONS_RESULTS_URL: `${hub.origin}/` },
    keepArtifact: (name, bytes) => {
      const grant = found(artifacts.grantOf(runtimeToken));
      artifacts.add({ name, grant, bytes, contentType: "application/zip", digest: null });
    },
    revoke: () => {
      hub.tokens.revoke(token);
      artifacts.revoke(runtimeToken);
    },
  };
}

/** What GITHUB_TOKEN may do. With no `permissions` key it may read the contents. */
function tokenPermissions(asked: Job["permissions"], all: Permissions): Permissions {
  if (typeof asked === "string") {
    const level = asked === "write-all" ? "write" : "read";
    return Object.fromEntries(Object.keys(all).map((name) => [name, level]));
  }
  return Object.fromEntries(
    Object.entries(asked ?? { contents: "read" as const }).flatMap(([name, level]) =>
      level === "none" ? [] : [[name.replaceAll("-", "_"), level]],
    ),
  );
}
