import { promotedReply } from "../../markdown/promote.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import { type Unit, unitPlanDigest } from "../../model/unit.js";
import { isCancel } from "../../rules/commands/admit.js";
import { valueWhenWritten } from "../../rules/commands/approve.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import { workOn } from "../../store/gate/links.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { checkInCommand } from "../attest/check-in.js";
import { driftCommand } from "../attest/drift.js";
import { evidenceCommand } from "../attest/evidence.js";
import { brakeHandlers } from "../brakes/commands.js";
import type { Call, Handlers, Outcome } from "../commands/handler.js";
import { proofgateCommand } from "../commands/proofgate.js";
import { subjectsLinkedTo } from "../links.js";
import { debugPacketCommand } from "../packets/command.js";
import { promote } from "../promote/promote.js";
import { withRequestAnswers } from "../requests/answer.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import { type Scope, threadIn } from "../scope.js";
import { endpointsFor, type IssueContext } from "./context.js";
import { unitOf } from "./read-unit.js";
import { runCommand } from "./run.js";

export function issueHandlers(scope: Scope, context: IssueContext): Handlers {
  return withRequestAnswers(scope, context.issue, ownHandlers(scope, context));
}

function ownHandlers(scope: Scope, context: IssueContext): Handlers {
  // As its body alone gives it: `/next` must know which pointer it replaces.
  const unit = unitOf(context.issue, context.config, []);
  const { issue, config, default_branch } = context;
  const attesting = {
    number: issue.number,
    unit,
    endpoints: config === null ? [] : activeEndpoints(config),
    secrets: (config ?? defaultPolicy()).secrets,
    commit: default_branch?.commit ?? null,
    on_pull: false,
  };
  const anywhere: Handlers = {
    evidence: (call) => evidenceCommand(scope, attesting, call),
    checkin: (call) => checkInCommand(scope, { config, unit }, call),
    drift: (call) => driftCommand(scope, { ...context, number: issue.number }, call),
    run: (call) => runCommand(scope, context, unit, call),
    "debug-packet": (call) => debugPacket(scope, context, unit, call),
    proofgate: (call) => proofgateCommand(scope, call),
    ...brakeHandlers(scope, unit === null ? [] : [unit.number]),
  };
  if (unit === null) {
    return anywhere;
  }
  return {
    ...anywhere,
    approve: (call) => approvePlan(context, unit, call),
    next: (call) => next(scope, unit, call),
    promote: () => promoteCommand(scope, context, unit),
  };
}

async function promoteCommand(scope: Scope, context: IssueContext, unit: Unit): Promise<Outcome> {
  const promotion = await promote(scope, unit, context);
  return "refusal" in promotion
    ? promotion
    : { reply: promotedReply(promotion.number, promotion.existed) };
}

function approvePlan({ issue }: IssueContext, unit: Unit, { command, post }: Call): Outcome {
  if (isCancel(command)) {
    return {};
  }
  if (command.argument !== "") {
    return { refusal: "On a unit, only `cancel` may follow it. Put any remark on the next line." };
  }
  if (unit.gaps.length > 0) {
    return { refusal: "The unit is incomplete: answer the questions on its card first." };
  }
  const plan = { present: unitPlanDigest(unit), seen: null, changed_at: issue.edited_at };
  const about = valueWhenWritten(plan, post.created_at);
  return about === null
    ? { refusal: "The unit was edited after it. Read the plan again, then comment `/approve`." }
    : { about };
}

function next(scope: Scope, unit: Unit, { command }: Call): Outcome {
  if (isNoAnswer(command.argument) || isPlaceholder(command.argument)) {
    return { refusal: "It needs one concrete action on the same line: `/next TEXT`." };
  }
  return {
    about: unit.next_pointer,
    effect: async (tx) => enqueue(tx, await subjectsLinkedTo(tx, scope.repository, [unit.number])),
  };
}

/** The failure is looked for on the unit's pull requests, newest first, then on the default branch. */
async function debugPacket(
  scope: Scope,
  context: IssueContext,
  unit: Unit | null,
  call: Call,
): Promise<Outcome> {
  const { number } = context.issue;
  const pulls = (await workOn(scope.db, threadIn(scope, number))).reverse();
  const subjects = [...pulls.map(({ source }) => `pull:${source}`), DEFAULT_BRANCH];
  const base = context.default_branch?.commit ?? null;
  const suspects = subjects.flatMap((subject) =>
    endpointsFor(context, unit).map((target) => ({ target, subject, base })),
  );
  const origin = { subject: `issue:${number}`, number, project_id: unit?.project_id ?? null };
  return debugPacketCommand(scope, call, origin, suspects);
}
