import type { AgentOperator } from "../../model/agent/task.js";
import { assignImplement } from "./implement/brief.js";
import { takeChange } from "./implement/take.js";
import type { AgentWork } from "./operator.js";
import { assignPlan } from "./plan/brief.js";
import { takePlan } from "./plan/take.js";
import { assignReview } from "./review/brief.js";
import { takeReview } from "./review/take.js";

const WORK: Record<AgentOperator, AgentWork> = {
  Implement: { assign: assignImplement, take: takeChange },
  Plan: { assign: assignPlan, take: takePlan },
  Review: { assign: assignReview, take: takeReview },
};

/** Admission, dispatch and collection are the same for every operator. This is the rest. */
export function workOf(operator: AgentOperator): AgentWork {
  return WORK[operator];
}
