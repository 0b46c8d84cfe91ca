import type { ErrandFacts } from "../../../rules/agent/errand/decide.js";
import {
  type Errand,
  type ErrandOrder,
  planMark,
  planOrder,
} from "../../../rules/agent/errand/order.js";
import { findPull } from "../../../store/gate/pulls.js";
import { type Scope, threadIn } from "../../scope.js";
import { latestReviewOrders } from "../review/orders.js";
import type { UnitReading } from "../situation.js";

/** An order, and how the thing that it is about stands now. */
export interface Asked extends ErrandOrder, Pick<ErrandFacts, "open" | "unchanged"> {
  operator: Errand;
  /** The pull request to review. Null for a plan. */
  pull: number | null;
}

/** The latest `/run Plan` on a unit, and the latest `/run Review` on each of its pull requests. */
export async function askedOf(
  scope: Scope,
  { unit, issue, history }: UnitReading,
): Promise<Asked[]> {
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
