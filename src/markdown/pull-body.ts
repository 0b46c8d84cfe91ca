import { PULL_CONTRACT } from "../rules/fields/contracts.js";
import { parseFields } from "./fields.js";
import { listItems } from "./source/items.js";

/** Null when the description has none, or only a placeholder. */
export function rollbackPlan(pullBody: string): string | null {
  return parseFields(pullBody, PULL_CONTRACT).values.rollback_plan ?? null;
}

/** A ticked assumption has been settled. */
export function openAssumptions(pullBody: string): string[] {
  const { assumptions = "" } = parseFields(pullBody, PULL_CONTRACT).values;
  return listItems(assumptions)
    .filter((item) => !item.ticked)
    .map((item) => item.text);
}
