import { unitPlanDigest } from "../../../model/unit.js";
import type { Situation } from "../situation.js";

/** An approval vouches for the objective, the scope and the acceptance, whoever wrote them. */
export function isApproved({ unit, approval }: Situation): boolean {
  return approval?.plan_digest === unitPlanDigest(unit);
}
