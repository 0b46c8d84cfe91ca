import { UserError } from "../../model/user-error.js";
import { findUnit } from "../../store/frontier/units.js";
import { type Scope, threadIn } from "../scope.js";

export async function requireOpenUnit(scope: Scope, number: number): Promise<void> {
  const unit = await findUnit(scope.db, threadIn(scope, number));
  if (unit === null || unit.state === "done" || unit.state === "archived") {
    throw new UserError(
      `#${number} is no open unit of ${scope.repository.full_name}. Name an open issue with a label such as unit:case.`,
    );
  }
}
