import { readIssueHands } from "../../github/read/agent/issue.js";
import { addLabel } from "../../github/write/issues.js";
import { AGENT_LABEL } from "../../model/agent/attempt.js";
import { hasLabel } from "../../model/issue.js";
import { subjectIn } from "../../model/subject.js";
import { implementOrderMark } from "../../rules/agent/order.js";
import type { OperatorRequest } from "../../rules/operators/request.js";
import { attemptsOn } from "../../store/agent/attempts.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Place } from "../operators/place.js";
import { type Scope, threadIn } from "../scope.js";
import { orderPlan, orderReview } from "./errand/command.js";

/**
 * `/run` with an agent's operator. The command's record is the order: the unit's own job starts
 * the attempt, once it is approved and admitted.
 */
export async function orderAgent(
  scope: Scope,
  place: Place,
  { operator }: OperatorRequest,
  call: Call,
): Promise<Outcome> {
  if (operator.op_id === "Review") {
    return orderReview(scope, place);
  }
  const [unit] = place.units;
  if (unit === undefined || place.thread?.kind !== "issue") {
    const where = unit === undefined ? "a unit's issue" : `the unit, #${unit.number}`;
    return { refusal: `\`${operator.op_id}\` is given on ${where}.` };
  }
  const hands = unit.open ? await readIssueHands(scope.api, unit.number) : null;
  if (hands === null) {
    return { refusal: "The unit is closed: reopen it first." };
  }
  if (operator.op_id === "Plan") {
    return orderPlan(scope, unit.number, call);
  }
  const running = (await attemptsOn(scope.db, threadIn(scope, unit.number))).at(-1);
  if (running?.state === "running") {
    return { refusal: `Attempt ${running.number} is still running. Wait for it to end.` };
  }
  // The label is what a person takes away to stop the work.
  const isLabelled = hasLabel(hands.labels, AGENT_LABEL);
  if (!isLabelled) {
    await addLabel(scope.api, unit.number, AGENT_LABEL);
  }
  const again = isLabelled ? [] : [subjectIn(scope.repository, "issue", unit.number)];
  return { about: implementOrderMark(hands), effect: (tx) => enqueue(tx, again) };
}
