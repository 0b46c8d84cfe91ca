import { isRefusal } from "../../../github/errors.js";
import { issueForms } from "../../../markdown/forms.js";
import { inline, value } from "../../../markdown/gate/inline.js";
import { proposalBody, runbookDraft } from "../../../markdown/operators/proposals.js";
import { activeEndpoints, type ProjectEndpoint } from "../../../model/config/lookup.js";
import { CONFIG_PATHS, WORKFLOW_PATH } from "../../../model/config/paths.js";
import type { Findings } from "../../../model/op-run.js";
import type { Status } from "../../../model/status.js";
import { messageOf } from "../../../model/user-error.js";
import { runbookFiles } from "../../../rules/attest/endpoint.js";
import { NO_FINDINGS, soleAcceptance } from "../../../rules/operators/conclude.js";
import { listed } from "../../../rules/operators/words.js";
import { type ProposedChange, proposeChange } from "../../propose/pull.js";
import { actionCopy } from "../../scaffold/action.js";
import type { Scope } from "../../scope.js";
import { endpointsInQuestion } from "../suspects.js";
import { type Job, opened } from "./job.js";

const RUNBOOK_FOLDER = "docs/runbooks";
const RUN_INIT = "Run `proofgate init` in a checkout, and open a pull request with what it writes.";
const TOO_MANY_FILES = "The repository has more files than GitHub will list.";

/** The App may not write workflows, and only a checkout can tell a project's commands. */
export async function proposeScaffolding(scope: Scope, job: Job): Promise<Findings> {
  const { branch } = job;
  const present = await pathsOn(scope, job);
  if (present === null) {
    return unproposed(job, "FAIL", TOO_MANY_FILES, RUN_INIT);
  }
  // A workflow that is there without the Action's copy calls a published Action.
  const wanted = {
    ...(branch.workflow_blob === null && (await actionCopy())),
    ...issueForms(job.config),
  };
  const files = Object.entries(wanted).filter(([at]) => !present.has(at));
  const beyond = [
    ...(branch.workflow_blob === null ? [WORKFLOW_PATH] : []),
    ...(branch.config === null ? [CONFIG_PATHS[0]] : []),
  ];
  const lacking = beyond.length === 0 ? null : `The App can't write ${listed(beyond)}.`;
  if (files.length === 0) {
    return lacking === null
      ? unproposed(job, "PASS", "No scaffolding is missing.", "Open a unit from an issue form.")
      : unproposed(job, "FAIL", lacking, RUN_INIT);
  }
  const found = await propose(scope, job, {
    branch: "proofgate/scaffolding",
    title: "Add the scaffolding that Proofgate lacks",
    files: Object.fromEntries(files),
    notes: lacking === null ? [] : [inline(`${lacking} ${RUN_INIT}`)],
  });
  if (lacking === null || found.outputs.length === 0) {
    return found;
  }
  const acceptance_results = soleAcceptance(job.operator, "WARN", lacking);
  return { ...found, acceptance_results, next_pointer: RUN_INIT };
}

export async function proposeRunbooks(scope: Scope, job: Job): Promise<Findings> {
  const present = await pathsOn(scope, job);
  if (present === null) {
    return unproposed(job, "FAIL", TOO_MANY_FILES, "Write the runbooks in a checkout.");
  }
  const targets = endpointsInQuestion(job.config ? activeEndpoints(job.config) : [], job.run);
  const drafts = new Map<string, ProjectEndpoint[]>();
  for (const target of targets) {
    for (const path of runbookPaths(target).filter((each) => !present.has(each))) {
      drafts.set(path, [...(drafts.get(path) ?? []), target]);
    }
  }
  if (drafts.size === 0) {
    const next = "Follow a runbook once, and comment `/drift ENDPOINT` if it misleads.";
    return unproposed(job, "PASS", "No endpoint lacks a runbook.", next);
  }
  const unlinked = targets.filter(({ endpoint }) => endpoint.runbook_refs.length === 0);
  const ids = unlinked.slice(0, 20).map(({ endpoint }) => value(endpoint.endpoint_id));
  return propose(scope, job, {
    branch: `proofgate/runbooks-${job.run.endpoint_id ?? job.run.project_id ?? "all"}`,
    title: "Add the missing runbooks",
    files: Object.fromEntries([...drafts].map(([path, own]) => [path, runbookDraft(own)])),
    notes: [
      "They are drafted from the endpoints' definitions. Add what only their owner knows.",
      ...(ids.length > 0
        ? [`Then name each in its endpoint's \`runbook_refs\`: ${ids.join(", ")}.`]
        : []),
    ],
  });
}

/** Those that the endpoint names as files of this repository, or a place for one if it names none. */
function runbookPaths({ endpoint }: ProjectEndpoint): string[] {
  if (endpoint.runbook_refs.length === 0) {
    return [`${RUNBOOK_FOLDER}/${endpoint.endpoint_id}.md`];
  }
  return runbookFiles(endpoint)
    .map((path) => path.replace(/^\.?\//, ""))
    .filter((path) => /\.(?:md|markdown|txt)$/i.test(path) && !/[*?[{]|(?:^|\/)\.\.\//.test(path));
}

async function pathsOn(scope: Scope, { branch }: Job): Promise<Set<string> | null> {
  const tree = await scope.tree(branch.commit);
  return tree && new Set(tree.map(({ path }) => path));
}

async function propose(
  scope: Scope,
  job: Job,
  { notes, ...change }: Omit<ProposedChange, "body"> & { notes: string[] },
): Promise<Findings> {
  const body = proposalBody(job.run.op_id, Object.keys(change.files), notes);
  try {
    const { number, existed } = await proposeChange(scope, job.branch, { ...change, body });
    const detail = existed ? `#${number} proposes it already.` : `Opened #${number}.`;
    return opened(scope, job, { name: "Pull request", path: `pull/${number}`, number, detail });
  } catch (error) {
    if (!isRefusal(error)) {
      throw error;
    }
    const next = "Let the App write contents and pull requests, then run it again.";
    return unproposed(job, "FAIL", `GitHub refused the pull request: ${messageOf(error)}`, next);
  }
}

function unproposed({ operator }: Job, status: Status, detail: string, next: string): Findings {
  const acceptance_results = soleAcceptance(operator, status, detail);
  return { ...NO_FINDINGS, acceptance_results, next_pointer: next };
}
