import { readIssueHands } from "../../github/read/agent/issue.js";
import { readIssue } from "../../github/read/issue.js";
import { isByWriters } from "../../markdown/agent/words.js";
import type { Attempt } from "../../model/agent/attempt.js";
import type { IssueHands, Remark } from "../../model/agent/remark.js";
import type { CommandRecord } from "../../model/command-record.js";
import type { Unit } from "../../model/unit.js";
import type { LoopFacts } from "../../rules/agent/loop/facts.js";
import { standingOrders } from "../../rules/commands/standing.js";
import { attemptsOn } from "../../store/agent/attempts.js";
import { commandsIn } from "../../store/gate/commands.js";
import { canWrite } from "../access.js";
import type { IssueContext } from "../issue/context.js";
import { unitOf } from "../issue/read-unit.js";
import { configInForce } from "../policy/config.js";
import { isAboutPerson } from "../records/withheld.js";
import { type Scope, threadIn } from "../scope.js";
import { type AgentBranch, readAgentBranch } from "./branch.js";
import { handsOn, writerIds } from "./writers.js";

/** A unit as its own job reads it. */
export interface UnitReading extends IssueContext {
  unit: Unit;
  history: readonly CommandRecord[];
}

/** All that bears on an agent's work on a unit. */
export interface Situation extends UnitReading {
  hands: IssueHands;
  /** Only people with write access wrote and edited the description. */
  by_writers: boolean;
  approval: LoopFacts["approval"];
  attempts: Attempt[];
  branch: AgentBranch | null;
}

/** Null when the issue is gone. */
export async function situationOf(scope: Scope, reading: UnitReading): Promise<Situation | null> {
  const { unit } = reading;
  // Before the branch, so that no commit by the App can be mistaken for a person's.
  const attempts = await attemptsOn(scope.db, threadIn(scope, unit.number));
  const hands = await readIssueHands(scope.api, unit.number);
  if (hands === null) {
    return null;
  }
  const writers = await writerIds(scope, handsOn([hands.description]));
  return {
    ...reading,
    hands,
    // The two reads are a moment apart, and what is vouched for must be what was parsed.
    by_writers:
      isByWriters(hands.description, writers) && hands.description.body === reading.issue.body,
    approval: await approvalOf(scope, reading),
    attempts,
    branch: await readAgentBranch(scope, unit, attempts),
  };
}

/** From GitHub, as it stands now. Null when the issue is gone or is no unit. */
export async function readSituation(scope: Scope, number: number): Promise<Situation | null> {
  const { issue, standing, references } = await readIssue(scope.api, number, []);
  if (issue === null || (await isAboutPerson(scope, issue))) {
    return null;
  }
  const { default_branch } = standing;
  const { config } = await configInForce(scope, default_branch);
  const history = await commandsIn(scope.db, threadIn(scope, number));
  const unit = unitOf(issue, config, history);
  return unit && situationOf(scope, { issue, references, config, default_branch, unit, history });
}

async function approvalOf(
  scope: Scope,
  { issue, history }: UnitReading,
): Promise<Situation["approval"]> {
  const { approvals } = standingOrders(history, { comments: issue.comments, reviews: [] });
  const record = approvals.findLast(({ withdrawn }) => withdrawn === null)?.record;
  if (!record?.about || !(await canWrite(scope, record.post.author))) {
    return null;
  }
  return { id: record.post.id, login: record.post.author.login, plan_digest: record.about };
}

/** The comments since an attempt reported. */
export function commentsSince(
  { hands }: Situation,
  { reported_at, started_at }: Attempt,
): Remark[] {
  const since = Date.parse(reported_at ?? started_at);
  return hands.comments.filter(({ created_at }) => Date.parse(created_at) >= since);
}
