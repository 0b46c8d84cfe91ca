import type { Finding } from "../../../model/doctor/report.js";
import { failed, ok, warning } from "../finding.js";
import { checksCommit, renewal } from "./exposure.js";
import { actionSteps, dispatchInputs, textsIn, type Workflow } from "./read.js";

const PLAN_FIELD = /fromJSON\(inputs\.plan\)\.\w+/g;

/** A repository's workflow beside the one that this release would write. */
interface Pair {
  area: string;
  path: string;
  workflow: Workflow;
  template: Workflow;
}

export function dispatchFinding({ area, path, workflow, template }: Pair): Finding {
  const id = `${area}.dispatchable`;
  const inputs = dispatchInputs(workflow);
  if (inputs === null) {
    const message = `${path} has no \`workflow_dispatch\` trigger, so the App can't start it.`;
    return failed(id, message, renewal(path));
  }
  const sent = (dispatchInputs(template) ?? []).map(({ name }) => name);
  const undeclared = sent.filter((name) => !inputs.some((input) => input.name === name));
  if (undeclared.length > 0) {
    return failed(
      id,
      `${path} lacks inputs that the App sends, so GitHub refuses to start it: ${undeclared.join(", ")}.`,
      "Declare each under `on.workflow_dispatch.inputs`, as `NAME: { type: string }`.",
    );
  }
  const unsent = inputs.filter(({ name, needed }) => needed && !sent.includes(name));
  if (unsent.length > 0) {
    const names = unsent.map(({ name }) => name).join(", ");
    const message = `${path} requires inputs that the App never sends: ${names}.`;
    return failed(id, message, "Give each a `default`, or remove it.");
  }
  return ok(id, `${path} takes the App's dispatch.`);
}

/** People add steps of their own, so only what the App counts on is compared. */
export function currencyFinding({ area, path, workflow, template }: Pair): Finding {
  const id = `${area}.current`;
  if (Object.values(workflow.jobs).flatMap(actionSteps).length === 0) {
    return failed(id, `No step of ${path} hands the plan to Proofgate's Action.`, renewal(path));
  }
  if (checksCommit(template) && !checksCommit(workflow)) {
    const message = `No job of ${path} checks out \`inputs.commit\` and runs the Action on it, so no pull request gets evidence.`;
    return failed(id, message, renewal(path));
  }
  const runName = String(template["run-name"]);
  if (withoutSpaces(String(workflow["run-name"])) !== withoutSpaces(runName)) {
    return failed(
      id,
      `${path} names its runs in its own way, so the App can lose track of them.`,
      `Put \`run-name: ${runName}\` at its top level.`,
    );
  }
  const own = withoutSpaces(textsIn(workflow).join("\n")).toLowerCase();
  const fields = new Set(textsIn(template).flatMap((text) => text.match(PLAN_FIELD) ?? []));
  const unused = [...fields].filter((field) => !own.includes(field.toLowerCase()));
  if (unused.length > 0) {
    const message = `${path} is behind this release's: it never reads ${unused.join(", ")}.`;
    return warning(
      id,
      message,
      `Run \`proofgate init\`, which upgrades it and keeps your edits. If this stays: ${renewal(path)}`,
    );
  }
  return ok(id, `${path} has all that this release counts on.`);
}

function withoutSpaces(text: string): string {
  return text.replaceAll(" ", "");
}
