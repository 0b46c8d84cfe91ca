import { posix } from "node:path";
import { forbidden, permit, reading } from "../access.js";
import {
  latestCheckRuns,
  latestStatuses,
  runOutcome,
  statusOutcome,
  suiteResult,
  suiteRuns,
  worstOutcome,
} from "../domain/check-results.js";
import type { Scope } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import { checkRunWebUrl } from "../json/checks.js";
import { fullName } from "../json/repository.js";
import type { CheckRun, CheckSuite, CommitStatus } from "../state.js";
import { accountNode, appNode } from "./accounts.js";
import { connection, type Node, type PageArguments, refuseUnsupported } from "./nodes.js";

interface Filtered extends PageArguments {
  filterBy?: {
    appId?: number;
    checkName?: string;
    checkType?: "ALL" | "LATEST";
    status?: string;
  } | null;
}

function resultFields({
  status,
  conclusion,
}: Pick<CheckRun, "status" | "conclusion">): Record<string, unknown> {
  return { status: status.toUpperCase(), conclusion: conclusion?.toUpperCase() ?? null };
}

function runNode(scope: Scope, run: CheckRun): Node {
  const url = checkRunWebUrl(scope, run);
  return {
    __typename: "CheckRun",
    id: nodeId("CheckRun", run.id),
    databaseId: run.id,
    name: run.name,
    ...resultFields(run),
    ...run.output,
    externalId: run.externalId,
    detailsUrl: run.detailsUrl,
    startedAt: run.startedAt,
    completedAt: run.completedAt,
    url,
    permalink: url,
    checkSuite: () => suiteNode(scope, run.suite),
  };
}

function workflowRunNode(scope: Scope, path: string): Node {
  permit(scope, reading("actions"));
  const resourcePath = `/${fullName(scope.repo)}/actions/workflows/${posix.basename(path)}`;
  const workflow = { __typename: "Workflow", resourcePath };
  return { __typename: "WorkflowRun", event: "workflow_dispatch", workflow };
}

export function suiteNode(scope: Scope, suite: CheckSuite): Node {
  const { repo, actor } = scope;
  return {
    __typename: "CheckSuite",
    id: nodeId("CheckSuite", suite.id),
    databaseId: suite.id,
    app: () => {
      if (suite.app.private && actor.grant && actor.app !== suite.app) {
        throw forbidden(actor);
      }
      return appNode(suite.app);
    },
    workflowRun: () => (suite.workflowPath ? workflowRunNode(scope, suite.workflowPath) : null),
    createdAt: suite.createdAt,
    ...resultFields(suiteResult(repo, suite)),
    checkRuns: (page: Filtered) => {
      refuseUnsupported(page.filterBy, ["appId", "checkName", "checkType", "status"]);
      const { appId = suite.app.id, checkName, checkType, status } = page.filterBy ?? {};
      const runs =
        checkType === "ALL"
          ? repo.checkRuns.filter((run) => run.suite === suite)
          : suiteRuns(repo, suite);
      const chosen = runs.filter(
        (run) =>
          suite.app.id === appId &&
          run.name === (checkName ?? run.name) &&
          (!status || run.status.toUpperCase() === status),
      );
      return connection(page, chosen, (run) => runNode(scope, run));
    },
  };
}

function statusNode({ hub }: Scope, status: CommitStatus): Node {
  return {
    __typename: "StatusContext",
    ...status,
    id: nodeId("StatusContext", status.id),
    state: status.state.toUpperCase(),
    creator: accountNode(hub, status.creator),
  };
}

/** The fields of a commit that tell of its checks. */
export function commitCheckFields(scope: Scope, sha: string): Record<string, unknown> {
  const { repo } = scope;
  return {
    checkSuites: (page: Filtered) => {
      permit(scope, reading("checks"));
      const { appId, checkName } = page.filterBy ?? {};
      const chosen = repo.checkSuites.filter(
        (suite) =>
          suite.sha === sha &&
          suite.app.id === (appId ?? suite.app.id) &&
          (!checkName || suiteRuns(repo, suite).some(({ name }) => name === checkName)),
      );
      return connection(page, chosen, (suite) => suiteNode(scope, suite));
    },
    status: () => {
      permit(scope, reading("statuses"));
      const statuses = latestStatuses(repo, sha);
      const state = worstOutcome(statuses.map(statusOutcome)).toUpperCase();
      return statuses.length === 0
        ? null
        : { state, contexts: statuses.map((status) => statusNode(scope, status)) };
    },
    statusCheckRollup: () => {
      permit(scope, reading("checks"));
      const [runs, statuses] = [latestCheckRuns(repo, sha), latestStatuses(repo, sha)];
      const nodes = [
        ...runs.map((run) => runNode(scope, run)),
        ...statuses.map((status) => statusNode(scope, status)),
      ];
      const state = worstOutcome([
        ...runs.map(runOutcome),
        ...statuses.map(statusOutcome),
      ]).toUpperCase();
      return nodes.length === 0
        ? null
        : { state, contexts: (page: PageArguments) => connection(page, nodes, (node) => node) };
    },
  };
}
