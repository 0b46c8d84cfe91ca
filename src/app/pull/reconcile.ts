import { readPolicyFiles } from "../../github/read/policy-files.js";
import { type PullReading, readPull } from "../../github/read/pull.js";
import type { Decision } from "../../model/gate/decision.js";
import type { DefaultBranch, PolicyFiles } from "../../model/repository.js";
import { subjectIn } from "../../model/subject.js";
import type { PullThread } from "../../model/thread.js";
import { plansDigest } from "../../rules/gate/change/compare.js";
import { checkName } from "../../rules/gate/check.js";
import { requiredEvidence } from "../../rules/gate/evidence/required.js";
import { postsIn, type StoredPost } from "../../store/gate/commands.js";
import { findPull, notePull, type StoredPull, updatePull } from "../../store/gate/pulls.js";
import { updateThread } from "../../store/gate/threads.js";
import { withLock } from "../../store/locks.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { wakeAt } from "../../store/queue/timers.js";
import { inTransaction } from "../../store/transaction.js";
import { answerCommands } from "../commands/answer.js";
import { handleCommands } from "../commands/handle.js";
import { proofgateCommand } from "../commands/proofgate.js";
import { candidateOf } from "../gate/candidate.js";
import { keyRequirements } from "../gate/evidence.js";
import { referredNumbers } from "../links.js";
import { type ConfigInForce, configInForce } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import { targetOf } from "../policy/policy.js";
import { followStanding, type Scope, threadIn } from "../scope.js";
import { claimCheck } from "./check.js";
import { gatePull } from "./gate.js";
import { readLinked } from "./linked.js";
import { neighboursOf } from "./neighbours.js";

/** Brings one pull request up to date. Gives its decision, or null when it is closed or not gated. */
export function reconcilePull(scope: Scope, number: number): Promise<Decision | null> {
  // A merge group's job judges its members too, so the queue alone would not keep these apart.
  return withLock(scope.db, `pull:${scope.repository.id}:${number}`, async () => {
    const thread = threadIn(scope, number);
    const arrived = await postsIn(scope.db, thread);
    const reading = await readPull(scope.api, number, await referredNumbers(scope, number));
    if (reading === null) {
      await updatePull(scope.db, thread, { state: "closed" });
      return null;
    }
    await followStanding(scope, reading.standing);
    const { default_branch, archived } = reading.standing;
    if (default_branch === null || archived) {
      return null;
    }
    const decision = await reconcile(scope, { ...reading, arrived, default_branch });
    await wakeAt(scope.db, subjectIn(scope.repository, "pull", number), decision?.wake_at ?? null);
    await updateThread(scope.db, thread, { updated_at: reading.pull.updated_at });
    return decision;
  });
}

interface Reading extends PullReading {
  arrived: StoredPost[];
  default_branch: DefaultBranch;
}

async function reconcile(scope: Scope, reading: Reading): Promise<Decision | null> {
  const { pull, checks, references, default_branch } = reading;
  const stored = await noteState(scope, pull);
  const inForce = await configInForce(scope, default_branch);
  const baseName = pull.stack?.base_ref ?? pull.base_ref;
  const into_default = baseName === default_branch.name;
  const linked = await readLinked(scope, {
    pull,
    references,
    config: inForce.config,
    into_default,
  });
  if (pull.state !== "open") {
    await claimCheck(scope, reading, stored, null);
    await answerClosed(scope, reading, inForce);
    return null;
  }

  const base = into_default ? default_branch : await otherBase(scope, pull, baseName);
  const target = await targetOf(scope, { ...base, name: baseName }, default_branch, inForce);
  const known = { subject: `pull:${pull.number}`, checks, target };
  const range = { base: pull.base, head: pull.head, pull: pull.number };
  const name = checkName(baseName, default_branch.name, target.policy.gate);
  if (inForce.config !== null) {
    // Claimed before the diff is read, so that an error there can be shown on the check.
    await claimCheck(scope, reading, stored, name);
  }
  const candidate = await candidateOf(scope, known, range);
  if (inForce.config === null) {
    await claimCheck(scope, reading, stored, candidate && name);
  }
  if (candidate === null) {
    return null;
  }

  const required = requiredEvidence({ ...candidate, units: linked.units }, target.policy);
  const context = {
    pull,
    stored,
    candidate,
    linked,
    plans_digest: plansDigest(linked.units.map(({ unit }) => unit)),
    requirements: await keyRequirements(scope, candidate, required),
  };
  return gatePull(scope, context, { name, arrived: reading.arrived });
}

/** Stores how it stands. When it has moved, so has something for those around it. */
async function noteState(scope: Scope, pull: PullThread): Promise<StoredPull> {
  const before = await findPull(scope.db, threadIn(scope, pull.number));
  const hasMoved =
    before !== null &&
    (before.state !== pull.state || before.head !== pull.head || before.title !== pull.title);
  const neighbours = hasMoved ? await neighboursOf(scope, before) : [];
  return inTransaction(scope.db, async (tx) => {
    const stored = await notePull(tx, scope.repository.id, pull);
    await enqueue(tx, neighbours);
    return stored;
  });
}

/** A stack's base is not this pull request's own, so its tip must be asked for. */
function otherBase(scope: Scope, pull: PullThread, name: string): Promise<PolicyFiles> {
  return name === pull.base_ref
    ? policyFilesAt(scope, pull.base)
    : readPolicyFiles(scope.api, `refs/heads/${name}`);
}

/** Commands are refused now, so that none fires when it is reopened. */
async function answerClosed(
  scope: Scope,
  { pull, arrived }: Reading,
  { config }: ConfigInForce,
): Promise<void> {
  if (config === null) {
    return;
  }
  const history = await handleCommands(scope, {
    where: "pull",
    number: pull.number,
    author: pull.author,
    posts: [...pull.comments, ...pull.reviews],
    arrived,
    secrets: config.secrets,
    handlers: { proofgate: (call) => proofgateCommand(scope, call) },
    otherwise: `This pull request is ${pull.state}.`,
  });
  await answerCommands(scope, pull, history);
}
