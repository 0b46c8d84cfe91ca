import { z } from "zod";
import { errandStanding, errandWaits } from "../../../markdown/agent/errand/standing.js";
import type { Attempt } from "../../../model/agent/attempt.js";
import { type AgentsConfig, chainFor } from "../../../model/config/agents.js";
import {
  decideErrand,
  type ErrandDecision,
  type ErrandFacts,
} from "../../../rules/agent/errand/decide.js";
import {
  ERRANDS,
  type Errand,
  type ErrandOrder,
  planMark,
  planOrder,
} from "../../../rules/agent/errand/order.js";
import { triedOf } from "../../../rules/agent/loop/facts.js";
import { attemptsOn } from "../../../store/agent/attempts.js";
import { findPull } from "../../../store/gate/pulls.js";
import { leaveLine } from "../../brakes/admit.js";
import { recordDecision } from "../../ledger.js";
import { orRefusal } from "../../or-refusal.js";
import { postOnce } from "../../post-once.js";
import { cached, type Scope, threadIn } from "../../scope.js";
import { latestReviewOrders } from "../review/orders.js";
import { situationOf, type UnitReading } from "../situation.js";
import { type Start, startAttempt } from "../start.js";

/** Their keys under `agents.chain`. */
const TASK_TYPES: Record<Errand, string> = { Plan: "planning", Review: "review" };

/** An order, and how the thing that it is about stands now. */
interface Asked extends ErrandOrder, Pick<ErrandFacts, "open" | "unchanged"> {
  operator: Errand;
  pull: number | null;
}

/** Starts what `/run Plan` and `/run Review` ask of a unit, and gives Markdown on where each stands. */
export async function tendErrands(
  scope: Scope,
  reading: UnitReading,
  agents: AgentsConfig,
): Promise<string[]> {
  const attempts = await attemptsOn(scope.db, threadIn(scope, reading.unit.number));
  const blocks: string[] = [];
  const waiting = new Set<Errand>();
  for (const asked of await askedOf(scope, reading)) {
    const own = attempts.filter(({ round }) => round === asked.key);
    const { actions, reason_codes } = await decide(scope, asked, agents, own);
    const [code] = reason_codes;
    const start = actions[0] && (await begin(scope, reading, asked, actions[0].chain));
    if (start && "waits" in start) {
      waiting.add(asked.operator);
      blocks.push(errandWaits(asked.pull, start.waits));
      continue;
    }
    const standing = errandStanding(asked.pull, code, own.at(-1));
    if (code === "failed" || code === "changed") {
      await tellPull(scope, asked, standing);
    }
    // A failure is old news once someone has worked on the unit or the pull request.
    blocks.push(code === "failed" && !asked.unchanged ? "" : standing);
  }
  for (const operator of ERRANDS.filter((each) => !waiting.has(each))) {
    await leaveLine(scope, scope.db, { unit: reading.unit.number, operator });
  }
  return blocks;
}

async function askedOf(scope: Scope, { unit, issue, history }: UnitReading): Promise<Asked[]> {
  const asked: Asked[] = [];
  const plan = planOrder(history);
  if (plan !== null) {
    const unchanged = plan.covers === planMark(issue);
    asked.push({ ...plan, operator: "Plan", pull: null, open: unit.open, unchanged });
  }
  for (const order of await latestReviewOrders(scope, unit.number)) {
    const pull = await findPull(scope.db, threadIn(scope, order.pull));
    const open = unit.open && pull?.state === "open";
    asked.push({ ...order, operator: "Review", open, unchanged: pull?.head === order.covers });
  }
  return asked;
}

async function decide(
  scope: Scope,
  { key, operator, open, unchanged }: Asked,
  agents: AgentsConfig,
  attempts: readonly Attempt[],
): Promise<ErrandDecision> {
  const facts: ErrandFacts = {
    open,
    unchanged,
    chain: chainFor(agents, TASK_TYPES[operator]),
    max_attempts: agents.max_attempts,
    attempts: attempts.map(triedOf),
  };
  const decision = decideErrand(facts);
  await recordDecision(scope, {
    kind: "errand_decision",
    subject: `errand:${key}`,
    commit: null,
    input: facts,
    policy: null,
    decision,
    reason_codes: decision.reason_codes,
    essence: decision,
  });
  return decision;
}

/** Null when the issue is gone. */
async function begin(
  scope: Scope,
  reading: UnitReading,
  { operator, key, login }: Asked,
  chain: string[],
): Promise<Start | null> {
  const { config, default_branch } = reading;
  const situation = await situationOf(scope, reading);
  if (situation === null || !config?.agents || default_branch === null) {
    return null;
  }
  const place = { ...situation, config: { ...config, agents: config.agents }, default_branch };
  return startAttempt(scope, place, {
    operator,
    task_type: TASK_TYPES[operator],
    round: key,
    requested_by: login,
    approval_id: null,
    chain,
    feedback: [],
  });
}

/** Whoever asked for a review is on the pull request, and would wait there for ever. */
async function tellPull(scope: Scope, { pull, key }: Asked, markdown: string): Promise<void> {
  if (pull !== null) {
    const marker = `<!-- proofgate:errand ${key} -->`;
    await cached(scope, { key: `errand-told:${key}`, schema: z.boolean() }, async () => {
      await orRefusal(() => postOnce(scope, { number: pull, markdown, marker }));
      return true;
    });
  }
}
