import {
  closeIssue,
  closePull,
  deleteIssue,
  findThread,
  removeBranch,
  removeRuleset,
} from "../../../github/doctor/live/remove.js";
import { isUnread } from "../../../model/doctor/facts.js";
import type { Cleanup } from "../../../model/doctor/live.js";
import { look } from "../look.js";
import type { Trial } from "./trial.js";

/** True when it was removed, and false when it had never been made. */
type Fate = boolean | { kept: string };

/** Tries every removal, whichever of them fail. */
export async function cleanUp(trial: Trial): Promise<Cleanup> {
  const { api, names, begun } = trial;
  const cleanup: Cleanup = { removed: [], kept: [], left: [] };
  async function clear(what: string, removal: Promise<Fate>): Promise<void> {
    const fate = await look(removal);
    if (isUnread(fate)) {
      cleanup.left.push({ what, why: fate.unread });
    } else if (typeof fate === "object") {
      cleanup.kept.push(fate.kept);
    } else if (fate) {
      cleanup.removed.push(what);
    }
  }

  if (begun.has("pull")) {
    await clear(`the open pull request "${names.pull}"`, clearPull(trial));
  }
  if (begun.has("ruleset")) {
    await clear(`the ruleset ${names.tag}`, removeRuleset(api, names.tag));
  }
  for (const branch of begun.has("branches") ? [names.head, names.base] : []) {
    await clear(`the branch ${branch}`, removeBranch(api, branch));
  }
  if (begun.has("unit")) {
    await clear(`the issue "${names.unit}"`, clearUnit(trial));
  }
  return cleanup;
}

async function clearPull({ api, names, pull: known }: Trial): Promise<Fate> {
  const pull = known ?? (await findThread(api, names.pull));
  if (pull === null) {
    return false;
  }
  await closePull(api, pull.number);
  return {
    kept: `${pull.html_url}, closed: GitHub lets nobody delete a pull request. Its workflow runs expire, and its decisions stay in the App's ledger.`,
  };
}

async function clearUnit({ api, names, unit: known }: Trial): Promise<Fate> {
  const unit = known ?? (await findThread(api, names.unit));
  if (unit === null) {
    return false;
  }
  if (!isUnread(await look(deleteIssue(api, unit)))) {
    return true;
  }
  await closeIssue(api, unit.number);
  return { kept: `${unit.html_url}, closed: GitHub did not let you delete the issue.` };
}
