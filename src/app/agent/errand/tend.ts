import { z } from "zod";
import {
  AWAIT_PLAN,
  answerPlan,
  errandStanding,
  errandWaits,
  missedReview,
  PLAN_HINT,
} from "../../../markdown/agent/errand/standing.js";
import type { Attempt } from "../../../model/agent/attempt.js";
import { type AgentsConfig, chainFor } from "../../../model/config/agents.js";
import {
  decideErrand,
  type ErrandCode,
  type ErrandDecision,
  type ErrandFacts,
} from "../../../rules/agent/errand/decide.js";
import { ERRANDS, type Errand, invitesPlan } from "../../../rules/agent/errand/order.js";
import { triedOf } from "../../../rules/agent/loop/facts.js";
import { isUnanswered } from "../../../rules/requests/answer.js";
import { attemptsOn } from "../../../store/agent/attempts.js";
import { leaveLine } from "../../brakes/admit.js";
import { stopRun } from "../../brakes/settle.js";
import { recordDecision } from "../../ledger.js";
import { orRefusal } from "../../or-refusal.js";
import { postOnce } from "../../post-once.js";
import { cached, type Scope, threadIn } from "../../scope.js";
import { workplaceOf } from "../operator.js";
import { latestOffer } from "../plan/offers.js";
import { situationOf, type UnitReading } from "../situation.js";
import { type Start, startAttempt } from "../start.js";
import { type Asked, askedOf } from "./asked.js";

/** Their keys under `agents.chain`. */
const TASK_TYPES: Record<Errand, string> = { Plan: "planning", Review: "review" };

/** What plans and reviews add to a unit's card, in Markdown. */
export interface Errands {
  blocks: string[];
  /** In place of any other next move. */
  move: string | null;
}

interface Turn {
  operator: Errand;
  stage: ErrandCode | "waiting";
  block: string;
}

/** Takes what `/run Plan` and `/run Review` ask of a unit as far as it can go. */
export async function tendErrands(scope: Scope, reading: UnitReading): Promise<Errands> {
  const { unit, config } = reading;
  const turns: Turn[] = [];
  for (const asked of await askedOf(scope, reading)) {
    turns.push(await takeTurn(scope, reading, asked));
  }
  const waiting = turns.filter(({ stage }) => stage === "waiting").map(({ operator }) => operator);
  await withdrawErrands(scope, unit.number, waiting);
  const plan = turns.find(({ operator }) => operator === "Plan");
  const move = plan && unit.open ? await planMove(scope, unit.number, plan) : null;
  const isInvited = !plan?.block && move === null && Boolean(config?.agents) && invitesPlan(unit);
  return { blocks: [isInvited ? PLAN_HINT : "", ...turns.map(({ block }) => block)], move };
}

/** Gives up the places in line of a unit's plan and reviews. */
export async function withdrawErrands(
  scope: Scope,
  unit: number,
  except: readonly Errand[] = [],
): Promise<void> {
  for (const operator of ERRANDS.filter((each) => !except.includes(each))) {
    await leaveLine(scope, scope.db, { unit, operator });
  }
}

async function takeTurn(scope: Scope, reading: UnitReading, asked: Asked): Promise<Turn> {
  const { operator, pull, key, unchanged } = asked;
  const unit = reading.unit.number;
  const attempts = await attemptsOn(scope.db, threadIn(scope, unit));
  const own = attempts.filter(({ round }) => round === key);
  const last = own.at(-1);
  const { actions, reason_codes } = await decide(scope, asked, reading.config?.agents ?? null, own);
  const [action] = actions;
  const [stage] = reason_codes;
  if (action?.type === "cancel" && last !== undefined) {
    await stopRun(scope, scope.db, last.run_id);
  }
  const start = action?.type === "start" ? await begin(scope, reading, asked, action.chain) : null;
  if (start !== null && "waits" in start) {
    return { operator, stage: "waiting", block: errandWaits(pull, start.waits) };
  }
  await tellPull(scope, asked, missedReview(unit, stage, last));
  // A failure is old news once someone has worked on the unit or the pull request.
  const isOldNews = stage === "failed" && !unchanged;
  return { operator, stage, block: isOldNews ? "" : errandStanding(pull, stage, last) };
}

async function planMove(scope: Scope, unit: number, { stage }: Turn): Promise<string | null> {
  if (stage === "start" || stage === "running") {
    return AWAIT_PLAN;
  }
  const offer = await latestOffer(scope, unit);
  return offer !== null && isUnanswered(offer) ? answerPlan(offer.request_id) : null;
}

async function decide(
  scope: Scope,
  { key, operator, open, unchanged }: Asked,
  agents: AgentsConfig | null,
  attempts: readonly Attempt[],
): Promise<ErrandDecision> {
  const facts: ErrandFacts = {
    open,
    unchanged,
    agents: agents && {
      chain: chainFor(agents, TASK_TYPES[operator]),
      max_attempts: agents.max_attempts,
    },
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
  const situation = await situationOf(scope, reading);
  const place = situation && workplaceOf(situation);
  if (place === null) {
    return null;
  }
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
  if (pull !== null && markdown !== "") {
    const marker = `<!-- proofgate:errand ${key} -->`;
    await cached(scope, { key: `errand-told:${key}`, schema: z.boolean() }, async () => {
      await orRefusal(() => postOnce(scope, { number: pull, markdown, marker }));
      return true;
    });
  }
}
