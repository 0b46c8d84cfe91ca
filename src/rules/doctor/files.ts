import { activeEndpoints } from "../../model/config/lookup.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import type { FileFacts, Shipped, Unpublished } from "../../model/doctor/facts.js";
import type { Finding } from "../../model/doctor/report.js";
import { isRunnable } from "../runs/operators.js";
import { configFindings, RUN_INIT } from "./config.js";
import { failed, ok, unchecked, warning } from "./finding.js";
import { actionFindings } from "./workflow/action.js";
import { agentExposure, checksExposure } from "./workflow/exposure.js";
import { currencyFinding, dispatchFinding } from "./workflow/fitness.js";
import { readWorkflow, type Workflow } from "./workflow/read.js";

export const WORKFLOW_PATHS = { workflow: WORKFLOW_PATH, agent_workflow: AGENT_WORKFLOW_PATH };
export type WorkflowArea = keyof typeof WORKFLOW_PATHS;

/** The checks' workflow can be dispatched, and so must be safe, even where nothing needs it. */
function examinedWorkflows(config: Config | null): WorkflowArea[] {
  return config?.agents ? ["workflow", "agent_workflow"] : ["workflow"];
}

export function neededWorkflows(config: Config | null): WorkflowArea[] {
  return examinedWorkflows(config).filter((area) => area !== "workflow" || !runsNothing(config));
}

/** Other Apps or people prove every endpoint. With none yet, the first may well be a command. */
function runsNothing(config: Config | null): boolean {
  if (config === null || config.operators.length > 0) {
    return false;
  }
  const targets = activeEndpoints(config);
  return targets.length > 0 && !targets.some(({ endpoint }) => isRunnable(endpoint));
}

export function needsKeys(config: Config | null): boolean {
  return config !== null && activeEndpoints(config).some(({ endpoint }) => endpoint.needs_keys);
}

/** All that the files alone can tell. */
export function fileFindings(files: FileFacts, shipped: Shipped): Finding[] {
  const config = files.config?.config ?? null;
  const findings = configFindings(files);
  const workflows: Workflow[] = [];
  for (const area of examinedWorkflows(config)) {
    const path = WORKFLOW_PATHS[area];
    const text = files[area];
    const workflow = text === null ? null : readWorkflow(text);
    if (workflow === null) {
      findings.push(absenceFinding(area, config, files.where));
    } else if (typeof workflow === "string") {
      const fix = "Mend it, or delete it and run `proofgate init`.";
      findings.push(failed(`${area}.valid`, `${path} can't be read: ${workflow}.`, fix));
    } else {
      const pair = { area, path, workflow, template: templateOf(shipped[area]) };
      workflows.push(workflow);
      findings.push(
        ok(`${area}.present`, `${path} is ${files.where}.`),
        dispatchFinding(pair),
        currencyFinding(pair),
        ...(area === "workflow"
          ? checksExposure(path, workflow, needsKeys(config))
          : agentExposure(path, workflow)),
      );
    }
  }
  return [...findings, ...actionFindings(workflows, files, shipped)];
}

function absenceFinding(area: WorkflowArea, config: Config | null, where: string): Finding {
  const id = `${area}.present`;
  const absent = `There is no ${WORKFLOW_PATHS[area]} ${where}`;
  return neededWorkflows(config).includes(area)
    ? failed(id, `${absent}.`, RUN_INIT)
    : ok(id, `${absent}, and no endpoint needs it. When one does, run \`proofgate init\`.`);
}

function templateOf(text: string): Workflow {
  const template = readWorkflow(text);
  if (typeof template === "string") {
    throw new TypeError(`Proofgate's own workflow can't be read: ${template}.`);
  }
  return template;
}

/** A checkout knows the default branch only as it last fetched it, so a difference is no failure. */
export function publishedFinding(unpublished: Unpublished | null): Finding {
  const id = "workflow.on_default_branch";
  const fix = "Commit them and push them to the default branch: the App reads them only there.";
  if (unpublished !== null && unpublished.paths.length > 0) {
    const { branch, paths } = unpublished;
    return warning(id, `These are not on ${branch} as they are here: ${paths.join(", ")}.`, fix);
  }
  return unpublished?.is_remote
    ? ok(id, `Proofgate's files are the same on ${unpublished.branch}, as last fetched.`)
    : unchecked(
        id,
        "Whether these files are on the default branch: this checkout has none of `origin`.",
        fix,
      );
}

/** Beside the default branch's findings, those that a checkout's edits would bring to it. */
export function checkoutExtras(local: Finding[], published: Finding[]): Finding[] {
  return local
    .filter(({ status }) => status === "failed" || status === "warning")
    .filter(({ id }) => !id.endsWith(".present") && id !== "action.current")
    .filter(({ message }) => !published.some((other) => other.message === message))
    .map((finding) => ({ ...finding, message: `In this checkout: ${finding.message}` }));
}
