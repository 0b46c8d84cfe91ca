import type { AgentOperator } from "../../model/agent/task.js";
import { assignImplement } from "./implement/brief.js";
import { takeChange } from "./implement/take.js";
import type { AgentWork } from "./operator.js";

const WORK: Partial<Record<AgentOperator, AgentWork>> = {
  Implement: { assign: assignImplement, take: takeChange },
};

/** Admission, dispatch and collection are the same for every operator. This is the rest. */
export function workOf(operator: AgentOperator): AgentWork {
  const work = WORK[operator];
  if (work === undefined) {
    throw new TypeError(`No agent carries out ${operator}.`);
  }
  return work;
}
