import { PULL_CONTRACT } from "../rules/fields/contracts.js";
import { parseFields } from "./fields.js";
import { listItems } from "./source/items.js";
import { scanLines } from "./source/lines.js";

/** Null when the description has none, or only a placeholder. */
export function rollbackPlan(pullBody: string): string | null {
  const plan = parseFields(pullBody, PULL_CONTRACT).values.rollback_plan;
  if (plan === undefined) {
    return null;
  }
  // In a description, unlike an issue form, the next heading starts another topic.
  const lines = scanLines(plan);
  const next = lines.findIndex(
    (line, at) => at > 0 && line.kind === "prose" && /^#+ /.test(line.text),
  );
  const own = next === -1 ? lines : lines.slice(0, next);
  return own
    .map((line) => line.text)
    .join("\n")
    .trim();
}

/** A ticked assumption has been settled. */
export function openAssumptions(pullBody: string): string[] {
  const { assumptions = "" } = parseFields(pullBody, PULL_CONTRACT).values;
  return listItems(assumptions)
    .filter((item) => !item.ticked)
    .map((item) => item.text);
}
