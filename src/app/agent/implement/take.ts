import { isRefusal } from "../../../github/errors.js";
import { shownItems } from "../../../markdown/agent/account.js";
import { readAgentResult } from "../../../markdown/agent/result.js";
import { type Attempt, counts, type Ending } from "../../../model/agent/attempt.js";
import { subjectIn } from "../../../model/subject.js";
import { messageOf } from "../../../model/user-error.js";
import { askAgain, STOPPED } from "../../../rules/agent/endings.js";
import { decideLoop } from "../../../rules/agent/loop/decide.js";
import { sentence } from "../../../rules/gate/words.js";
import { enqueue } from "../../../store/queue/enqueue.js";
import type { Db } from "../../../store/tables.js";
import { raiseAlert } from "../../alerts/raise.js";
import { wasStopped } from "../../brakes/settle.js";
import { offerNotes } from "../../notes/offer.js";
import { fileRequests } from "../../requests/file.js";
import type { Scope } from "../../scope.js";
import type { Returned, Taken } from "../operator.js";
import type { Situation } from "../situation.js";
import { hasLanded, landCommit, prepareCommit, propose } from "./commit.js";
import { loopFactsOf } from "./facts.js";
import { type Verified, verifyChange } from "./verify.js";

const BRANCH_MOVED: Ending = {
  outcome: "outdated",
  detail: "Someone moved the branch while it ran, so its change was not used.",
  commit: null,
};

/** Verifies the change that an agent handed back, and only then commits and proposes it. */
export async function takeChange(scope: Scope, returned: Returned): Promise<Taken> {
  const { attempt, situation, handback } = returned;
  // A commit that landed before a crash is seen through, so that the record and the branch agree.
  const isLanded = await hasLanded(scope, attempt);
  const unwanted = isLanded ? null : await whyUnwanted(scope, situation);
  if (unwanted !== null) {
    return { ...unwanted, commit: null };
  }
  const reading = readAgentResult(handback.result);
  const result = reading.valid ? reading.result : null;
  const verified = await verifyChange(scope, returned, reading);
  const { outcome, detail, violations } = verified.decision;
  const told = { ...attempt, result };
  const ending = {
    outcome,
    detail,
    violations,
    result,
    ...(await carryOut(scope, situation, told, { ...verified, isLanded })),
  };
  return { ...ending, effect: (tx) => followUp(scope, tx, situation, { ...told, ...ending }) };
}

/** The unit's own job may not have seen yet what changed while the agent ran. */
async function whyUnwanted(scope: Scope, situation: Situation): Promise<Ending | null> {
  const { actions } = decideLoop(await loopFactsOf(scope, situation));
  const cancel = actions.find((action) => action.type === "cancel");
  return cancel
    ? { outcome: cancel.outcome, detail: `${cancel.why} Its change was not used.` }
    : null;
}

async function carryOut(
  scope: Scope,
  situation: Situation,
  attempt: Attempt,
  { isLanded, ...verified }: Verified & { isLanded: boolean },
): Promise<Partial<Ending>> {
  const wanted = verified.decision.actions.map(({ type }) => type);
  const done: Partial<Ending> = { commit: null };
  try {
    if (wanted.includes("commit")) {
      const commit =
        attempt.commit ?? (await prepareCommit(scope, { attempt, situation }, verified));
      // Uploading a large change takes minutes, and a pause may have come since.
      if (!isLanded && (await wasStopped(scope.db, attempt.run_id))) {
        return { ...STOPPED, commit: null };
      }
      if (!(await landCommit(scope, attempt, commit))) {
        return BRANCH_MOVED;
      }
      done.commit = commit;
    }
    const at = done.commit
      ? { branch: done.commit.branch, head: done.commit.sha }
      : attempt.continues;
    if (
      at !== null &&
      (wanted.includes("open_pull") || (done.commit && attempt.pull_number !== null))
    ) {
      done.pull_number = await propose(scope, situation, { ...attempt, ...done }, at);
    }
    return done;
  } catch (error) {
    if (!isRefusal(error)) {
      throw error;
    }
    return {
      ...done,
      outcome: "lost",
      detail: `GitHub refused to take its change: ${sentence(messageOf(error))}`,
      fix: `See that the App may push to \`proofgate/**\` and open pull requests, then ${askAgain(attempt)}. GitHub also refuses a branch if a workflow file changed while the agent ran.`,
    };
  }
}

async function followUp(
  scope: Scope,
  tx: Db,
  { unit }: Situation,
  attempt: Attempt,
): Promise<void> {
  const { number, agent, result, outcome, commit, pull_number: pull } = attempt;
  if (result === null || outcome === "refused" || !counts(attempt)) {
    return;
  }
  const key = `attempt:${attempt.attempt_id}`;
  await fileRequests(scope, tx, {
    unit: unit.number,
    lines: result.requests,
    source: `attempt ${number} by ${agent}`,
    key,
  });
  if (outcome === "question") {
    const message = `The agent on #${unit.number} asks: ${result.question}`;
    await raiseAlert(scope, tx, { kind: "question", key, message, url: unit.url });
  }
  if (commit !== null && pull !== null) {
    // An approval accepts them as notes, so they are no more than the pull request shows.
    const [decisions, risks] = [shownItems(result.decisions), shownItems(result.risks)];
    const origin = {
      unit: unit.number,
      attempt: number,
      pull,
      commit: commit.sha,
      agent: agent ?? "",
    };
    await offerNotes(scope, tx, { ...origin, decisions, risks, paths: commit.paths });
  }
  if (pull !== null) {
    // The gate must judge it even if GitHub's event for it is lost.
    await enqueue(tx, [subjectIn(scope.repository, "pull", pull)]);
  }
}
