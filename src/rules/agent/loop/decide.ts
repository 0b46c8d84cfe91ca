import { counts } from "../../../model/agent/attempt.js";
import { nextChain } from "./chain.js";
import { lackOfConsent, lackOfFreshApproval, needsNoApproval } from "./consent.js";
import {
  going,
  type LoopDecision,
  type LoopFacts,
  type LoopFeedback,
  type Tried,
  waiting,
} from "./facts.js";
import { reasonToGiveUp } from "./give-up.js";

/** What happens next to a unit that is, or was, an agent's to implement. */
export function decideLoop(facts: LoopFacts): LoopDecision {
  const round = facts.attempts.filter((tried) => tried.round === facts.order?.key);
  const running = facts.attempts.find(({ outcome }) => outcome === null);
  const stop = endOfPull(facts, round) ?? lackOfConsent(facts);
  if (running !== undefined) {
    return whileRunning(facts, running, stop);
  }
  return stop ?? nothingToDo(facts, round) ?? nextAttempt(facts, round);
}

function endOfPull({ pull, unit }: LoopFacts, round: readonly Tried[]): LoopDecision | null {
  if (pull === null || !round.some(({ pull_number }) => pull_number === pull.number)) {
    return null;
  }
  if (pull.state === "merged") {
    const more = unit.open ? " For more, comment `/run Implement`." : "";
    return going("merged", `The agent's work was merged in #${pull.number}.${more}`, null);
  }
  if (pull.state === "open" || !unit.open) {
    return null;
  }
  return waiting(
    "pull_closed",
    `#${pull.number} was closed without a merge, so the agent has stopped.`,
    `Reopen #${pull.number} to go on with it, or comment \`/run Implement\` to start afresh.`,
  );
}

function whileRunning(facts: LoopFacts, running: Tried, stop: LoopDecision | null): LoopDecision {
  const name = `Attempt ${running.number}`;
  const isOutdated = facts.unit.open && running.plan_digest !== facts.unit.plan_digest;
  const isReplaced = facts.order !== null && running.round !== facts.order.key;
  if (stop === null && !isOutdated && !isReplaced) {
    return going(
      "running",
      `${name} is running.`,
      "Wait for the agent. To stop it, remove the label `agent`.",
    );
  }
  const why = isOutdated
    ? "The plan was edited while it ran."
    : (stop?.message ?? "A new round was asked for while it ran.");
  return {
    ...waiting("stopping", `${name} is being stopped. ${why}`, stop?.next_step ?? null),
    actions: [{ type: "cancel", outcome: isOutdated ? "outdated" : "cancelled", why }],
  };
}

/** Null while there is work for an agent. */
function nothingToDo(facts: LoopFacts, round: readonly Tried[]): LoopDecision | null {
  const { pull, unit } = facts;
  const latest = round.findLast(counts) ?? round.at(-1);
  if (pull?.state !== "open" || latest === undefined || newFeedback(facts).length > 0) {
    return null;
  }
  // What it was started to mend may have passed without its help.
  const wasNotNeeded = latest.feedback_keys.length > 0 && latest.tree === null;
  const isFinished =
    latest.outcome === "committed" || latest.outcome === "no_change" || wasNotNeeded;
  if (!isFinished || latest.plan_digest !== unit.plan_digest) {
    return null;
  }
  if (pull.shared && pull.feedback.some(({ kind }) => kind === "conflict")) {
    return waiting(
      "conflict_with_person",
      `#${pull.number} has a conflict and holds a person's commit, which the agent will not redo.`,
      `Resolve the conflict in #${pull.number} by hand.`,
    );
  }
  if (pull.taken_over) {
    const message = `A person has pushed to #${pull.number}. The agent goes on, on top of their commit, only after \`/reject\`, requested changes or \`/run Implement\`.`;
    return waiting("taken_over", message, null);
  }
  const message = `The agent's change is in #${pull.number}. A failing check, a conflict, requested changes or \`/reject\` there starts another attempt.`;
  return going("in_review", message, null);
}

/** All that an attempt could mend now. Mending a conflict means redoing the whole branch. */
function standingFeedback({ pull }: LoopFacts): LoopFeedback[] {
  const feedback = pull?.state === "open" ? pull.feedback : [];
  return feedback.filter(({ kind }) => kind !== "conflict" || !pull?.shared);
}

/** What no committed attempt has answered. Over a person's commit, only a person's word counts. */
function newFeedback(facts: LoopFacts): LoopFeedback[] {
  const answered = facts.attempts.flatMap(({ outcome, feedback_keys }) =>
    outcome === "committed" ? feedback_keys : [],
  );
  return standingFeedback(facts)
    .filter(({ key }) => !answered.includes(key))
    .filter(({ kind }) => !facts.pull?.taken_over || kind === "review" || kind === "rejection");
}

function nextAttempt(facts: LoopFacts, round: readonly Tried[]): LoopDecision {
  const agents = facts.agents ?? { autonomy: 0, max_attempts: 0, chain: [] };
  const obstacle =
    reasonToGiveUp(agents, round) ?? needOfPerson(facts, round) ?? lackOfFreshApproval(facts);
  if (obstacle !== null) {
    return obstacle;
  }
  const start = {
    type: "start",
    chain: nextChain(agents.chain, round),
    feedback: standingFeedback(facts),
    approval_id: needsNoApproval(facts) ? null : (facts.approval?.id ?? null),
  } as const;
  return { ...going("ready", "The next attempt is ready to start.", null), actions: [start] };
}

function needOfPerson({ answered }: LoopFacts, round: readonly Tried[]): LoopDecision | null {
  const last = round.at(-1);
  if (last?.fix) {
    return waiting("stopped", `Attempt ${last.number} gave nothing to go on with.`, last.fix);
  }
  if (round.findLast(counts)?.outcome === "question" && !answered) {
    return waiting(
      "question",
      "The agent has a question, and waits for the answer.",
      "Answer the agent's question in a comment here. Only an answer from someone with write access counts.",
    );
  }
  return null;
}
