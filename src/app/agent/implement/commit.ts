import { z } from "zod";
import { compareCommits } from "../../../github/read/git.js";
import {
  advanceBranch,
  createBranch,
  createCommit,
  tipOf,
  treeOf,
} from "../../../github/write/commits.js";
import { createPull, editPullBody, findPullAt, readPullBody } from "../../../github/write/pulls.js";
import { createTree, type MakeOnce } from "../../../github/write/trees.js";
import {
  agentPullBody,
  agentPullTitle,
  commitMessage,
  renewedPullBody,
} from "../../../markdown/agent/pull.js";
import type { AgentCommit, Attempt } from "../../../model/agent/attempt.js";
import { DAY_MS } from "../../../model/config/duration.js";
import { redact } from "../../../model/secrets.js";
import { defaultPolicy } from "../../../rules/gate/default-policy.js";
import { keepAttempt } from "../../../store/agent/attempts.js";
import { nthBranch } from "../../propose/pull.js";
import { cached, type Scope } from "../../scope.js";
import type { Situation } from "../situation.js";
import { carriedOver } from "./carry.js";
import type { Verified } from "./verify.js";

/** Makes the commit and stores it. No branch leads to it yet. */
export async function prepareCommit(
  scope: Scope,
  { attempt, situation }: { attempt: Attempt; situation: Situation },
  { edits, suppressions }: Verified,
): Promise<AgentCommit> {
  const { api } = scope;
  const { start_commit, continues } = attempt;
  const carried = await carriedOver(scope, attempt, edits);
  // GitHub may sweep away an object that nothing leads to, so none is counted on for long.
  const once: MakeOnce = (key, make) =>
    cached(scope, { key, schema: z.string(), maxAgeMs: DAY_MS }, make);
  const tree = await createTree(api, await treeOf(api, start_commit), edits, carried, once);
  // Work that was redone for a conflict has two parents, so the branch still only moves forward.
  const parents = [...new Set([continues?.head ?? start_commit, start_commit])];
  const message = commitMessage(titleOf(situation), attempt);
  const commit = {
    sha: await createCommit(api, { message, tree, parents }),
    tree,
    branch: continues?.branch ?? (await freeBranch(scope, attempt.unit_number)),
    paths: edits.map(({ path }) => path),
    suppressions,
  };
  await keepAttempt(scope.db, scope.repository.id, { ...attempt, commit });
  return commit;
}

/** A branch that is there already may hold a person's work, so the next name is taken. */
async function freeBranch({ api }: Scope, unitNumber: number): Promise<string> {
  for (let position = 1; ; position += 1) {
    const name = nthBranch(`proofgate/unit-${unitNumber}`, position);
    if ((await tipOf(api, name)) === null) {
      return name;
    }
  }
}

/** Puts the commit on its branch, unless it is there. False when someone else has moved the branch. */
export async function landCommit(
  { api }: Scope,
  { continues }: Attempt,
  { branch, sha }: AgentCommit,
): Promise<boolean> {
  const expected = continues?.head ?? null;
  let tip = await tipOf(api, branch);
  if (tip === expected) {
    try {
      await (tip === null ? createBranch : advanceBranch)(api, branch, sha);
      return true;
    } catch (error) {
      // A push may have come in between.
      tip = await tipOf(api, branch);
      if (tip === expected) {
        throw error;
      }
    }
  }
  return holds(api, tip, sha);
}

/** Whether an earlier try got as far as to put the attempt's commit on its branch. */
export async function hasLanded({ api }: Scope, { commit }: Attempt): Promise<boolean> {
  return commit !== null && holds(api, await tipOf(api, commit.branch), commit.sha);
}

async function holds(api: Scope["api"], tip: string | null, sha: string): Promise<boolean> {
  return tip !== null && (tip === sha || (await compareCommits(api, sha, tip))?.merge_base === sha);
}

/** Opens the branch's pull request, or renews the account in the one that it has. Safe to repeat. */
export async function propose(
  { api }: Scope,
  situation: Situation,
  attempt: Attempt,
  at: { branch: string; head: string },
): Promise<number> {
  const told = [...attemptsLeadingTo(situation, attempt), attempt];
  if (attempt.pull_number !== null) {
    const body = await readPullBody(api, attempt.pull_number);
    const renewed = renewedPullBody(body, told);
    if (renewed !== body) {
      await editPullBody(api, attempt.pull_number, renewed);
    }
    return attempt.pull_number;
  }
  const opened =
    (await findPullAt(api, at)) ??
    (await createPull(api, {
      title: titleOf(situation),
      body: agentPullBody(attempt.unit_number, told),
      head: at.branch,
      base: situation.default_branch?.name ?? "",
    }));
  return opened.number;
}

/** The earlier attempts whose commits are on the branch: back to the one that began it. */
function attemptsLeadingTo({ attempts }: Situation, { number, continues }: Attempt): Attempt[] {
  const earlier = attempts.filter((each) => each.number < number && each.commit !== null);
  return continues === null
    ? []
    : earlier.slice(earlier.findLastIndex((each) => each.continues === null));
}

/** An approval covers the objective, and not the title. */
function titleOf({ unit, by_writers, config }: Situation): string {
  const words = by_writers ? unit.title : (unit.objective ?? `Unit ${unit.number}`);
  return agentPullTitle(redact(words, (config ?? defaultPolicy()).secrets));
}
