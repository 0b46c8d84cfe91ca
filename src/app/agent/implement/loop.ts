import { waitingList } from "../../../markdown/brakes/waiting.js";
import { inline } from "../../../markdown/gate/inline.js";
import type { Attempt } from "../../../model/agent/attempt.js";
import { decideLoop } from "../../../rules/agent/loop/decide.js";
import type { LoopAction, LoopDecision, LoopFacts } from "../../../rules/agent/loop/facts.js";
import { taskTypeOf } from "../../../rules/agent/order.js";
import { forgetDecision } from "../../../store/gate/decisions.js";
import { leaveLine } from "../../brakes/admit.js";
import { stopRun } from "../../brakes/settle.js";
import { recordDecision } from "../../ledger.js";
import type { Scope } from "../../scope.js";
import { workplaceOf } from "../operator.js";
import type { Situation } from "../situation.js";
import { startAttempt } from "../start.js";
import { loopFactsOf } from "./facts.js";
import { packetForRound } from "./packet.js";

/** Where the work stands, in Markdown. */
export interface Standing {
  blocks: string[];
  next_step: string | null;
  /** The attempt that was started just now. */
  started?: Attempt;
}

/** Decides what comes next for a unit that is an agent's to implement, and does it. */
export async function turnLoop(scope: Scope, situation: Situation): Promise<Standing> {
  const facts = await loopFactsOf(scope, situation);
  const decision = await decideAndRecord(scope, situation, facts);
  const [action] = decision.actions;
  if (action?.type === "start") {
    return start(scope, situation, facts, action);
  }
  await leaveLine(scope, scope.db, { unit: situation.unit.number, operator: "Implement" });
  const running = situation.attempts.find(({ state }) => state === "running");
  if (action?.type === "cancel" && running !== undefined) {
    await stopRun(scope, scope.db, running.run_id);
  }
  const packet =
    action?.type === "debug_packet" ? await packetForRound(scope, situation, decision) : null;
  return standingOf(decision, packet === null ? "" : ` The debug packet is #${packet}.`);
}

/** For an issue that is no longer an agent's: it waits neither in line nor for a person. */
export async function leaveLoop(scope: Scope, unit: number): Promise<void> {
  await leaveLine(scope, scope.db, { unit, operator: "Implement" });
  await forgetDecision(scope.db, scope.repository.id, `agent:${unit}`);
}

async function decideAndRecord(
  scope: Scope,
  { unit }: Situation,
  facts: LoopFacts,
): Promise<LoopDecision> {
  const decision = decideLoop(facts);
  await recordDecision(scope, {
    kind: "loop_decision",
    subject: `agent:${unit.number}`,
    commit: null,
    input: facts,
    policy: null,
    decision,
    reason_codes: decision.reason_codes,
    essence: [decision, facts.attempts.length],
  });
  return decision;
}

function standingOf({ message, next_step }: LoopDecision, more = ""): Standing {
  return {
    blocks: [inline(message + more, true)],
    next_step: next_step && inline(next_step, true),
  };
}

async function start(
  scope: Scope,
  situation: Situation,
  { order }: LoopFacts,
  { chain, feedback, approval_id }: Extract<LoopAction, { type: "start" }>,
): Promise<Standing> {
  const { unit, hands } = situation;
  const place = workplaceOf(situation);
  if (place === null || !order?.login) {
    throw new TypeError("An attempt was decided on with no agents or no order.");
  }
  const begun = await startAttempt(scope, place, {
    operator: "Implement",
    task_type: taskTypeOf(unit, hands.labels),
    round: order.key,
    requested_by: order.login,
    approval_id,
    chain,
    feedback,
  });
  if ("waits" in begun) {
    const blocks = [
      "The next attempt is ready, and starts by itself when nothing holds it back:",
      waitingList(begun.waits),
    ];
    // At the head of the card, a step such as "It starts when that is closed" needs its reason.
    const [first] = begun.waits;
    return {
      blocks,
      next_step: first ? inline(`${first.message} ${first.next_step}`, true) : null,
    };
  }
  const running = { ...situation, attempts: [...situation.attempts, begun.attempt] };
  const decision = await decideAndRecord(scope, running, await loopFactsOf(scope, running));
  return { ...standingOf(decision), started: begun.attempt };
}
