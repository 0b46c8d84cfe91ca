import { type ReviewOrder, reviewOrders } from "../../../rules/agent/errand/order.js";
import { commandsIn } from "../../../store/gate/commands.js";
import { workOn } from "../../../store/gate/links.js";
import { type Scope, threadIn } from "../../scope.js";

export async function ordersOn(scope: Scope, pull: number, unit: number): Promise<ReviewOrder[]> {
  const history = await commandsIn(scope.db, threadIn(scope, pull));
  return reviewOrders(history, pull, unit);
}

/** The latest `/run Review` on each of a unit's pull requests. */
export async function latestReviewOrders(scope: Scope, unit: number): Promise<ReviewOrder[]> {
  const orders: ReviewOrder[] = [];
  for (const { source } of await workOn(scope.db, threadIn(scope, unit))) {
    orders.push(...(await ordersOn(scope, source, unit)).slice(-1));
  }
  return orders;
}
