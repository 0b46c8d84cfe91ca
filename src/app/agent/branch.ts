import { readReviewing } from "../../github/read/agent/pull.js";
import { tipOf } from "../../github/write/commits.js";
import { ownWords, trustedWords } from "../../markdown/agent/words.js";
import type { Attempt, Feedback } from "../../model/agent/attempt.js";
import type { PullReviewing } from "../../model/agent/remark.js";
import type { CommandRecord } from "../../model/command-record.js";
import { decisionSchema } from "../../model/gate/decision.js";
import type { Unit } from "../../model/unit.js";
import { type ChangeRequest, feedbackOn } from "../../rules/agent/feedback.js";
import { commandsIn } from "../../store/gate/commands.js";
import { findDecision } from "../../store/gate/decisions.js";
import { findPull } from "../../store/gate/pulls.js";
import { type Scope, threadIn } from "../scope.js";
import { handsOn, writerIds } from "./writers.js";

/** Where the App last committed an agent's work on a unit. */
export interface AgentBranch {
  name: string;
  /** Null when there is nothing to build on: the branch is gone, or its pull request is closed. */
  head: string | null;
  pull: (Pick<PullReviewing, "state" | "conflicting"> & { number: number }) | null;
  feedback: Feedback[];
}

export async function readAgentBranch(
  scope: Scope,
  unit: Unit,
  attempts: readonly Attempt[],
): Promise<AgentBranch | null> {
  const ended = attempts.filter(
    ({ state, operator }) => state === "ended" && operator === "Implement",
  );
  const position = ended.findLastIndex(({ commit }) => commit !== null);
  const name = ended[position]?.commit?.branch;
  if (name === undefined) {
    return null;
  }
  const number = ended
    .slice(position)
    .findLast(({ pull_number }) => pull_number !== null)?.pull_number;
  if (!number) {
    return { name, head: await tipOf(scope.api, name), pull: null, feedback: [] };
  }
  const isMerged = (await findPull(scope.db, threadIn(scope, number)))?.state === "merged";
  const pull = isMerged ? null : await readReviewing(scope.api, number);
  if (pull?.state !== "open") {
    const state = pull?.state ?? (isMerged ? "merged" : "closed");
    return { name, head: null, pull: { number, state, conflicting: false }, feedback: [] };
  }
  const { state, head, conflicting } = pull;
  return {
    name,
    head,
    pull: { number, state, conflicting },
    feedback: await feedbackOf(scope, unit, number, pull),
  };
}

async function feedbackOf(
  scope: Scope,
  unit: Unit,
  number: number,
  pull: PullReviewing,
): Promise<Feedback[]> {
  const stored = await findDecision(
    scope.db,
    scope.repository.id,
    `pull:${number}`,
    decisionSchema,
  );
  const commands = await commandsIn(scope.db, threadIn(scope, number));
  return feedbackOn({
    unit,
    head: pull.head,
    conflicting: pull.conflicting === true,
    decision: stored?.commit === pull.head ? stored.decision : null,
    commands: commands.map(withoutQuotations),
    change_requests: await changeRequests(scope, pull),
  });
}

/** Under a `/reject`, a reviewer may quote an outsider. */
function withoutQuotations(record: CommandRecord): CommandRecord {
  return { ...record, command: { ...record.command, body: ownWords(record.command.body) } };
}

/** Each reviewer's latest word, if it requests changes, with the open conversations that they are in. */
async function changeRequests(
  scope: Scope,
  { reviews, open_threads }: PullReviewing,
): Promise<ChangeRequest[]> {
  const latest = new Map(reviews.map((review) => [review.author?.id, review]));
  const standing = [...latest.values()].filter(({ requests_changes }) => requests_changes);
  const requests: ChangeRequest[] = [];
  for (const review of standing) {
    const threads = open_threads.filter(({ comments }) =>
      comments.some(({ author }) => author?.id === review.author?.id),
    );
    const writers = await writerIds(
      scope,
      handsOn([review, ...threads.flatMap(({ comments }) => comments)]),
    );
    const inThreads = threads.flatMap(({ path, line, comments }) =>
      comments
        .map((comment) => trustedWords(comment, writers))
        .filter(Boolean)
        .map((words) => `${line === null ? path : `${path}:${line}`}: ${words}`),
    );
    const words = [trustedWords(review, writers), ...inThreads].filter(Boolean).join("\n\n");
    requests.push({ id: review.id, login: review.author?.login ?? "", words });
  }
  return requests;
}
