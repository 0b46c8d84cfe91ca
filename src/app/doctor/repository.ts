import { addressOf, type GitHub, type RepositoryApi } from "../../github/client.js";
import { readInstallation } from "../../github/doctor/app.js";
import {
  readClassicChecks,
  readRepositoryFacts,
  readRulesetChecks,
  readVariable,
  readWorkflowState,
} from "../../github/doctor/repository.js";
import type { Config } from "../../model/config/schema.js";
import { type AppFacts, isUnread, type RepositoryFacts } from "../../model/doctor/facts.js";
import type { DoctorReport, Finding } from "../../model/doctor/report.js";
import { installationFinding } from "../../rules/doctor/access.js";
import { fileFindings, neededWorkflows, WORKFLOW_PATHS } from "../../rules/doctor/files.js";
import { reportOf, unanswered } from "../../rules/doctor/finding.js";
import {
  ACTOR_VARIABLE,
  actorFinding,
  boardFinding,
  enabledFinding,
  needsActor,
  parkedFinding,
  standingFindings,
} from "../../rules/doctor/repository.js";
import { requiredCheckFindings } from "../../rules/doctor/required-check.js";
import { aboutTheBoard, stoppedAt, unseen } from "../../rules/doctor/unseen.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import { boardNotice } from "../../store/board/boards.js";
import { jobCounts } from "../../store/views/jobs.js";
import type { Scope } from "../scope.js";
import { readBranchFiles } from "./default-branch.js";
import { look } from "./look.js";
import { appOrFinding } from "./server.js";
import { readShipped, wantedAccess } from "./shipped.js";

interface Visit {
  app: AppFacts;
  api: RepositoryApi;
  name: string;
  repository: RepositoryFacts;
  scope: Scope | null;
}

/** `scope` is null where there is no usable store, or it does not know the repository. */
export async function examineRepository(
  github: GitHub,
  name: string,
  scope: Scope | null,
): Promise<DoctorReport> {
  const app = await appOrFinding(github);
  if ("status" in app) {
    return reportOf({ repository: name, app: null }, stoppedAt(app));
  }
  const findings = await examineAs(app, github, name, scope);
  return reportOf({ repository: name, app: { login: app.login, url: app.url } }, findings);
}

async function examineAs(
  app: AppFacts,
  github: GitHub,
  name: string,
  scope: Scope | null,
): Promise<Finding[]> {
  const installation = await look(readInstallation(await github.as(), name));
  if (isUnread(installation)) {
    return stoppedAt(unanswered("app.installed", "The App's installation", installation));
  }
  const wanted = wantedAccess();
  const installed = installationFinding(installation, { app, wanted, repository: name });
  if (installation === null || installation.suspended) {
    return stoppedAt(installed);
  }
  const rest = { octokit: await github.as(installation.id), at: addressOf(name) };
  const repository = await look(readRepositoryFacts(rest));
  if (isUnread(repository)) {
    return [installed, ...stoppedAt(unanswered("repository.writable", name, repository))];
  }
  // A former repository's name may have passed to one that the caller may not see.
  if (scope !== null && scope.repository.node_id !== repository.node_id) {
    return stoppedAt(installationFinding(null, { app, wanted, repository: name }));
  }
  const ids = { appId: app.id, installationId: installation.id, nodeId: repository.node_id };
  const visit = { app, api: { ...rest, ...ids }, name, repository, scope };
  return [installed, ...standingFindings(repository), ...(await examineInside(visit))];
}

async function examineInside(visit: Visit): Promise<Finding[]> {
  const { app, api, name, repository, scope } = visit;
  const branch = repository.default_branch;
  const files = await look(readBranchFiles(api, branch, scope));
  if (isUnread(files)) {
    return stoppedAt(unanswered("repository.readable", `The branch ${branch}`, files));
  }
  const config = files.config?.config ?? null;
  const findings = fileFindings(files, await readShipped());
  for (const area of neededWorkflows(config).filter((each) => files[each] !== null)) {
    const state = await look(readWorkflowState(api, WORKFLOW_PATHS[area]));
    findings.push(enabledFinding(area, state, repository));
  }
  if (needsActor(config)) {
    const value = await look(readVariable(api, ACTOR_VARIABLE));
    findings.push(actorFinding(value, { login: app.login, repository: name }));
  }
  const rules = {
    rulesets: await look(readRulesetChecks(api, branch)),
    classic: await look(readClassicChecks(api, branch)),
  };
  const { gate } = config ?? defaultPolicy();
  return [
    ...findings,
    ...requiredCheckFindings(rules, { app, repository, gate }),
    ...(await examineStored(scope, config)),
  ];
}

async function examineStored(scope: Scope | null, config: Config | null): Promise<Finding[]> {
  if (scope === null) {
    return unseen(aboutTheBoard(config), "Run this through the server, once it has started.");
  }
  const { db, repository } = scope;
  const counts = await jobCounts(db, [repository.id]);
  return [
    ...(config?.board ? [boardFinding(await boardNotice(db, repository.id))] : []),
    parkedFinding(counts.find(({ state }) => state === "parked")?.count ?? 0),
  ];
}
