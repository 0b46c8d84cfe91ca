import { type FileFacts, isUnread, type Shipped } from "../../../model/doctor/facts.js";
import type { Finding } from "../../../model/doctor/report.js";
import { RUN_INIT } from "../config.js";
import { failed, ok, unanswered, unchecked, warning } from "../finding.js";
import { actionSteps, type Workflow } from "./read.js";

const ID = "action.current";
/** Without these, it does not run. */
const ESSENTIAL = /\.(?:yml|mjs)$/;
/** With the guard, which only an agent's run needs. */
const PROGRAM = /\.(?:yml|[cm]js)$/;

/** A finding for each copy of the Action that the workflows call. */
export function actionFindings(
  workflows: Workflow[],
  files: FileFacts,
  shipped: Shipped,
): Finding[] {
  const steps = workflows.flatMap(({ jobs }) => Object.values(jobs).flatMap(actionSteps));
  return [...new Set(steps.map(({ uses = "" }) => uses))].map((uses) => {
    if (uses === shipped.action.uses) {
      return copyFinding(files, shipped);
    }
    if (uses.startsWith("./work/")) {
      const message = `The Action is taken from the commit under test (${uses}), so a pull request can replace it.`;
      return failed(
        "action.trusted",
        message,
        `Change that step to \`uses: ${shipped.action.uses}\`.`,
      );
    }
    return unchecked(
      ID,
      `The Action comes from ${uses}, and its release can't be told from here.`,
      "See that it is of the same release as the server (`proofgate --version`).",
    );
  });
}

function copyFinding({ action_blobs: found, where }: FileFacts, shipped: Shipped): Finding {
  if (isUnread(found)) {
    return unanswered(ID, "The Action's copy", found);
  }
  const { folder } = shipped.action;
  const program = Object.entries(shipped.action_blobs).filter(([path]) => PROGRAM.test(path));
  const missing = program.find(([path]) => ESSENTIAL.test(path) && found[path] === undefined)?.[0];
  if (missing !== undefined) {
    return failed(
      "action.present",
      `There is no ${missing} ${where}, so no check can run.`,
      RUN_INIT,
    );
  }
  if (program.some(([path, blob]) => found[path] !== blob)) {
    const message = `The Action in ${folder} is not this release's, and may not understand the App's plans.`;
    return warning(ID, message, RUN_INIT);
  }
  return ok(ID, `The Action in ${folder} is this release's.`);
}
