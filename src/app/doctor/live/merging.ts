import { botComments, type SeenCheck } from "../../../github/doctor/live/read.js";
import { postPassingStatus, say, tryMerge } from "../../../github/doctor/live/write.js";
import type { Answer, MergeTrial } from "../../../model/doctor/live.js";
import { UserError } from "../../../model/user-error.js";
import { isProtected } from "../../../rules/doctor/live/assumptions.js";
import { awaitApp, awaitCheck, checkOf, headOf, poll, pullNumber, type Trial } from "./trial.js";

const SELF_APPROVAL_REFUSED = "approve their own change";

/** A step that this repository or this person gives no way to try. */
export class NotTried extends Error {}

export async function refuseFailing(trial: Trial): Promise<string> {
  if (!isProtected(trial.seen)) {
    throw new NotTried("No ruleset could be made, so nothing would refuse a merge.");
  }
  await expectRefusal(trial, "failing");
  const { status } = await postPassingStatus(trial.api, headOf(trial).sha, trial.names.check);
  if (status === 201) {
    await expectRefusal(trial, "with_status");
  }
  return "GitHub refused to merge it.";
}

export async function approve(trial: Trial): Promise<string> {
  if (passes(await checkOf(trial))) {
    throw new NotTried("This repository's policy asks for no approval of this change.");
  }
  await expectRefusal(trial, "unapproved");
  const command = `/approve ${headOf(trial).sha}`;
  const remove = await say(trial.api, pullNumber(trial), command);
  const outcome = await awaitApp(trial, "answer /approve", async () => {
    const replies = await botComments(trial.api, pullNumber(trial));
    if (replies.some((reply) => reply.includes(SELF_APPROVAL_REFUSED))) {
      return "refused";
    }
    return passes(await checkOf(trial)) ? "approved" : null;
  });
  if (outcome === "approved") {
    trial.pass = { command, remove };
    return "Your approval counted, as no second person is needed here, and the check passed.";
  }
  if (passes(await checkOf(trial))) {
    throw new UserError(
      "The App refused your approval of your own change, and yet the check passed.",
    );
  }
  return "The App refused your approval of your own change, and the check still waits.";
}

export async function withdraw(trial: Trial): Promise<string> {
  const { api } = trial;
  const number = pullNumber(trial);
  if (!passes(await checkOf(trial))) {
    await override(trial);
  }
  const { pass } = trial;
  await (pass ? pass.remove() : say(api, number, "/hold"));
  await awaitCheck(trial, "withdraw its pass", (check) => !passes(check));
  await expectRefusal(trial, "withdrawn");
  await say(api, number, pass?.command ?? "/hold cancel");
  await awaitCheck(trial, "pass the check again", passes);
  const word = pass?.command.split(" ")[0];
  return word
    ? `The check passed on ${word}, lost its pass when that comment was deleted, and got it back.`
    : "The check lost its pass on /hold, and got it back.";
}

/** With no second person at hand, it is the only way to a pass. */
async function override(trial: Trial): Promise<void> {
  if (!trial.scratch.is_admin) {
    throw new NotTried("A pass needs a second person, or an admin's /override.");
  }
  const command = "/override A trial, with no second person to approve";
  trial.pass = { command, remove: await say(trial.api, pullNumber(trial), command) };
  await awaitCheck(trial, "pass the check on /override", passes);
}

export async function mergePassing(trial: Trial): Promise<string> {
  const { seen, heads, names } = trial;
  if (!passes(await checkOf(trial))) {
    throw new NotTried("There is no pass to merge on.");
  }
  seen.merges.stale = await onceSettled(trial, heads[0]?.sha ?? "");
  if (seen.merges.stale.status === 200) {
    throw new UserError("GitHub merged the pull request, though an earlier head was named.");
  }
  seen.merges.allowed = await onceSettled(trial, headOf(trial).sha);
  if (seen.merges.allowed.status !== 200) {
    throw new UserError(`GitHub refused to merge on a pass: ${seen.merges.allowed.message}`);
  }
  return `GitHub merged it into ${names.base}.`;
}

/** GitHub takes a moment to see that a pull request may merge, and says 405 until then. */
async function onceSettled(trial: Trial, sha: string): Promise<Answer> {
  const settled = await poll(trial, "app", async () => {
    const answer = await merge(trial, sha);
    return answer.status === 405 ? null : answer;
  });
  return settled ?? merge(trial, sha);
}

async function expectRefusal(trial: Trial, kind: MergeTrial): Promise<void> {
  if (!isProtected(trial.seen)) {
    return;
  }
  const answer = await merge(trial, headOf(trial).sha);
  trial.seen.merges[kind] = answer;
  if (answer.status === 200) {
    throw new UserError(
      "GitHub merged the pull request, though its required check had not passed.",
    );
  }
}

function merge(trial: Trial, sha: string): Promise<Answer> {
  const { merge_method } = trial.scratch;
  return tryMerge(trial.api, { pull_number: pullNumber(trial), sha, merge_method });
}

function passes(check: SeenCheck | null): boolean {
  return check?.conclusion === "success";
}
