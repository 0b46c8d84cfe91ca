import { actionsApp, forbidden, permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { Hub, Scope } from "../hub.js";
import type { Json } from "../json/accounts.js";
import { checkRunJson, checkSuiteJson, statusEventJson } from "../json/checks.js";
import type { Annotation, CheckRun, CheckSuite, CommitStatus, GitHubApp } from "../state.js";
import { emit } from "../webhooks/emit.js";
import { suiteResult } from "./check-results.js";

const STALE_AFTER_MS = 14 * 24 * 3_600_000;
const MAX_RUNS_OF_ONE_NAME = 1000;

export interface CheckRunEdit {
  name?: string | undefined;
  status?: CheckRun["status"] | undefined;
  conclusion?: string | undefined;
  external_id?: string | undefined;
  details_url?: string | undefined;
  started_at?: string | undefined;
  completed_at?: string | undefined;
  output?:
    | {
        title: string;
        summary: string;
        text?: string | undefined;
        annotations?: Annotation[] | undefined;
      }
    | undefined;
  actions?: CheckRun["actions"] | undefined;
}

function checkingApp(scope: Scope): GitHubApp {
  const { app, grant } = scope.actor;
  if (!app || !grant) {
    throw new ApiError(403, "You must authenticate via a GitHub App.");
  }
  permit(scope, writing("checks"));
  return app;
}

export function commitNamed({ repo }: Scope, sha: string): string {
  if (repo.git.object(sha)?.type !== "commit") {
    throw new ApiError(422, `No commit found for SHA: ${sha}`);
  }
  return sha;
}

function findSuite({ repo }: Scope, app: GitHubApp, sha: string): CheckSuite | undefined {
  return repo.checkSuites.find((suite) => suite.app === app && suite.sha === sha);
}

function addSuite(
  { hub, repo }: Scope,
  app: GitHubApp,
  sha: string,
  branch: string | null,
): CheckSuite {
  const suite = {
    id: hub.nextId(),
    app,
    sha,
    branch,
    rerequested: false,
    createdAt: hub.clock.timestamp(),
  };
  repo.checkSuites.push(suite);
  return suite;
}

/** A push asks the App for its checks, once for each commit, unless the message opts out. */
export function requestSuite(scope: Scope, sha: string, branch: string): void {
  const { app } = scope.hub.state;
  const skips = /^skip-checks: ?true$/m.test(scope.repo.git.commit(sha).message);
  if (
    scope.repo.installed &&
    app.permissions.checks === "write" &&
    !skips &&
    !findSuite(scope, app, sha)
  ) {
    emit(scope, "check_suite", {
      action: "requested",
      check_suite: checkSuiteJson(scope, addSuite(scope, app, sha, branch)),
    });
  }
}

function announceRun(scope: Scope, run: CheckRun, fields: Json): void {
  const check_run = { ...checkRunJson(scope, run), check_suite: checkSuiteJson(scope, run.suite) };
  emit(scope, "check_run", { ...fields, check_run });
}

function announceCompletion(scope: Scope, run: CheckRun): void {
  announceRun(scope, run, { action: "completed" });
  if (suiteResult(scope.repo, run.suite).status === "completed") {
    emit(scope, "check_suite", {
      action: "completed",
      check_suite: checkSuiteJson(scope, run.suite),
    });
  }
}

function apply(hub: Hub, run: CheckRun, edit: CheckRunEdit): void {
  if ((edit.status === "completed" || edit.completed_at) && !edit.conclusion && !run.conclusion) {
    throw new ApiError(422, 'Invalid request.\n\n"conclusion" wasn\'t supplied.');
  }
  run.name = edit.name ?? run.name;
  run.externalId = edit.external_id ?? run.externalId;
  run.detailsUrl = edit.details_url ?? run.detailsUrl;
  run.startedAt = edit.started_at ?? run.startedAt;
  run.actions = edit.actions ?? run.actions;
  run.suite.rerequested = false;
  if (edit.output) {
    const { title, summary, text = run.output.text, annotations = [] } = edit.output;
    run.output = { title, summary, text };
    run.annotations.push(...annotations);
  }
  // A completed run stays so: asking to reopen it is answered 200, and does nothing.
  run.conclusion = edit.conclusion ?? run.conclusion;
  run.status = run.conclusion ? "completed" : (edit.status ?? run.status);
  run.completedAt =
    run.conclusion && (edit.completed_at ?? run.completedAt ?? hub.clock.timestamp());
}

function newRun(hub: Hub, suite: CheckSuite, edit: CheckRunEdit & { name: string }): CheckRun {
  const run: CheckRun = {
    id: hub.nextId(),
    suite,
    name: edit.name,
    status: "queued",
    conclusion: null,
    externalId: "",
    detailsUrl: null,
    startedAt: hub.clock.timestamp(),
    completedAt: null,
    output: { title: null, summary: null, text: null },
    annotations: [],
    actions: [],
  };
  apply(hub, run, edit);
  return run;
}

/** A re-run's jobs join the first attempt's suite. */
export function createJobChecks(
  { hub, repo }: Scope,
  fields: Omit<CheckSuite, "app" | "rerequested">,
  jobs: { name: string; conclusion: string }[],
): void {
  let suite = repo.checkSuites.find(({ id }) => id === fields.id);
  if (suite === undefined) {
    suite = { ...fields, app: actionsApp(hub), rerequested: false };
    repo.checkSuites.push(suite);
  }
  repo.checkRuns.push(...jobs.map((job) => newRun(hub, suite, job)));
}

export function createCheckRun(
  scope: Scope,
  sha: string,
  edit: CheckRunEdit & { name: string },
): CheckRun {
  const { hub, repo } = scope;
  const app = checkingApp(scope);
  const branch = repo.git.branches().find((name) => repo.git.branch(name) === sha) ?? null;
  const suite = findSuite(scope, app, commitNamed(scope, sha)) ?? addSuite(scope, app, sha, branch);
  const run = newRun(hub, suite, edit);
  const namesakes = repo.checkRuns.filter(
    (other) => other.suite === suite && other.name === run.name,
  );
  if (namesakes.length >= MAX_RUNS_OF_ONE_NAME) {
    repo.checkRuns = repo.checkRuns.filter((other) => other !== namesakes[0]);
  }
  repo.checkRuns.push(run);
  announceRun(scope, run, { action: "created" });
  if (run.conclusion) {
    announceCompletion(scope, run);
  }
  return run;
}

export function updateCheckRun(scope: Scope, run: CheckRun, edit: CheckRunEdit): void {
  if (checkingApp(scope) !== run.suite.app) {
    throw new ApiError(
      403,
      "Invalid app_id: the check run can only be modified by the GitHub App that created it.",
    );
  }
  const before = run.conclusion;
  apply(scope.hub, run, edit);
  if (run.conclusion !== before) {
    announceCompletion(scope, run);
  }
}

/** Whether the App under test is to hear of it: such requests reach only the App that owns the check. */
function askOwner(scope: Scope, suite: CheckSuite): boolean {
  permit(scope, writing("checks"));
  if (scope.actor.grant && scope.actor.app !== suite.app) {
    throw forbidden(scope.actor);
  }
  return suite.app === scope.hub.state.app;
}

/** The suite goes back to queued, and the run keeps its conclusion until its App acts. */
export function rerequestRun(scope: Scope, run: CheckRun): void {
  const isOurs = askOwner(scope, run.suite);
  if (run.status !== "completed") {
    throw new ApiError(422, "This check run is not rerequestable");
  }
  run.suite.rerequested = true;
  if (isOurs) {
    announceRun(scope, run, { action: "rerequested" });
  }
}

export function rerequestSuite(scope: Scope, suite: CheckSuite): void {
  const isOurs = askOwner(scope, suite);
  suite.rerequested = true;
  if (isOurs) {
    emit(scope, "check_suite", {
      action: "rerequested",
      check_suite: checkSuiteJson(scope, suite),
    });
  }
}

/** Presses one of a check run's buttons. */
export function requestAction(scope: Scope, run: CheckRun, identifier: string): void {
  found(run.actions.find((action) => action.identifier === identifier));
  if (askOwner(scope, run.suite)) {
    announceRun(scope, run, { action: "requested_action", requested_action: { identifier } });
  }
}

export function markStaleRuns(hub: Hub): void {
  for (const run of hub.state.repositories.flatMap((repo) => repo.checkRuns)) {
    if (!run.conclusion && hub.clock.now().getTime() - Date.parse(run.startedAt) > STALE_AFTER_MS) {
      apply(hub, run, { conclusion: "stale" });
    }
  }
}

export function createStatus(
  scope: Scope,
  fields: Omit<CommitStatus, "id" | "creator" | "createdAt">,
): CommitStatus {
  const { hub, repo, actor } = scope;
  permit(scope, writing("statuses"));
  commitNamed(scope, fields.sha);
  const status = {
    ...fields,
    id: hub.nextId(),
    creator: actor.account,
    createdAt: hub.clock.timestamp(),
  };
  repo.statuses.push(status);
  emit(scope, "status", statusEventJson(scope, status));
  return status;
}
