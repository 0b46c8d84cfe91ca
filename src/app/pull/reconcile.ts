import { readPolicyFiles } from "../../github/read/policy-files.js";
import { type PullReading, readPull } from "../../github/read/pull.js";
import type { Decision } from "../../model/gate/decision.js";
import type { DefaultBranch, PolicyFiles } from "../../model/repository.js";
import { subjectIn } from "../../model/subject.js";
import type { PullThread } from "../../model/thread.js";
import { checkName } from "../../rules/gate/check.js";
import { requiredEvidence } from "../../rules/gate/evidence/required.js";
import { seenUpdate } from "../../rules/seen-update.js";
import { postsIn, type StoredPost } from "../../store/gate/commands.js";
import { type StoredPull, updatePull } from "../../store/gate/pulls.js";
import { updateThread } from "../../store/gate/threads.js";
import { withLock } from "../../store/locks.js";
import { wakeAt } from "../../store/queue/timers.js";
import { wakeAgentOf } from "../agent/wake.js";
import { candidateOf } from "../gate/candidate.js";
import { keyRequirements } from "../gate/evidence.js";
import { referredNumbers } from "../links.js";
import { offerPacketNotes } from "../notes/offer.js";
import { followRevertingPull } from "../notes/reverts.js";
import { type ConfigInForce, configInForce } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import { targetOf } from "../policy/policy.js";
import { followStanding, type Scope, threadIn } from "../scope.js";
import { claimCheck } from "./claim.js";
import { answerClosed } from "./closed.js";
import { baseNameOf } from "./context.js";
import { gatePull } from "./gate.js";
import { type Linked, readLinked } from "./linked.js";
import { noteState } from "./state.js";

/** What is known of any pull request, whether or not it is open and gated. */
interface Survey extends PullReading {
  arrived: StoredPost[];
  default_branch: DefaultBranch;
  in_force: ConfigInForce;
  stored: StoredPull;
  linked: Linked;
}

/** Brings one pull request up to date. Gives its decision, or null when it is closed or not gated. */
export function reconcilePull(scope: Scope, number: number): Promise<Decision | null> {
  // A merge group's job judges its members too, so the queue alone would not keep these apart.
  return withLock(scope.db, `pull:${scope.repository.id}:${number}`, async () => {
    const readAt = scope.now();
    const survey = await surveyPull(scope, number);
    if (survey === null) {
      return null;
    }
    const { state } = survey.pull;
    const decision = await (state === "open" ? judgeOpen : leaveClosed)(scope, survey);
    await wakeAgentOf(scope, survey.pull);
    await wakeAt(scope.db, subjectIn(scope.repository, "pull", number), decision?.wake_at ?? null);
    const updated_at = seenUpdate(survey.pull.updated_at, readAt);
    await updateThread(scope.db, threadIn(scope, number), { updated_at });
    return decision;
  });
}

/** Null when the pull request is gone, or its repository takes no changes. */
async function surveyPull(scope: Scope, number: number): Promise<Survey | null> {
  const thread = threadIn(scope, number);
  const arrived = await postsIn(scope.db, thread);
  const reading = await readPull(scope.api, number, await referredNumbers(scope, number));
  if (reading === null) {
    await updatePull(scope.db, thread, { state: "closed" });
    return null;
  }
  const { standing, pull, references } = reading;
  await followStanding(scope, standing);
  const { default_branch, archived } = standing;
  if (default_branch === null || archived) {
    return null;
  }
  const stored = await noteState(scope, pull);
  const in_force = await configInForce(scope, default_branch);
  const linked = await readLinked(scope, {
    pull,
    references,
    config: in_force.config,
    into_default: baseNameOf(pull) === default_branch.name,
  });
  return { ...reading, arrived, default_branch, in_force, stored, linked };
}

async function leaveClosed(scope: Scope, survey: Survey): Promise<null> {
  const { pull, arrived, linked, in_force } = survey;
  await claimCheck(scope, survey, null);
  if (in_force.config !== null) {
    const { secrets } = in_force.config;
    await answerClosed(scope, { pull, arrived, secrets, plans_digest: linked.plans_digest });
    if (pull.state === "merged" && pull.base_ref === survey.default_branch.name) {
      await followRevertingPull(scope, pull);
    }
  }
  return null;
}

async function judgeOpen(scope: Scope, survey: Survey): Promise<Decision | null> {
  const { pull, checks, arrived, default_branch, in_force, stored, linked } = survey;
  const base = { ...(await baseFiles(scope, pull, default_branch)), name: baseNameOf(pull) };
  const target = await targetOf(scope, base, default_branch, in_force);
  const name = checkName(base.name, default_branch.name, target.policy.gate);

  const isConfigured = in_force.config !== null;
  if (isConfigured) {
    // Claimed before the diff is read, so that an error there can be shown on the check.
    await claimCheck(scope, survey, name);
  }
  const candidate = await candidateOf(
    scope,
    { subject: `pull:${pull.number}`, checks, target },
    { base: pull.base, head: pull.head, pull: pull.number },
  );
  if (!isConfigured) {
    await claimCheck(scope, survey, candidate === null ? null : name);
  }
  if (candidate === null) {
    return null;
  }

  const required = requiredEvidence({ ...candidate, units: linked.units }, target.policy);
  const requirements = await keyRequirements(scope, candidate, required);
  const { references } = survey;
  await offerPacketNotes(scope, {
    pull,
    references,
    packets: linked.packets,
    diff: candidate.diff,
  });
  return gatePull(scope, { pull, stored, candidate, linked, requirements }, { name, arrived });
}

async function baseFiles(
  scope: Scope,
  pull: PullThread,
  defaultBranch: DefaultBranch,
): Promise<PolicyFiles> {
  const name = baseNameOf(pull);
  if (name === defaultBranch.name) {
    return defaultBranch;
  }
  // A stack's base is not this pull request's own, so its tip must be asked for.
  return name === pull.base_ref
    ? policyFilesAt(scope, pull.base)
    : readPolicyFiles(scope.api, `refs/heads/${name}`);
}
