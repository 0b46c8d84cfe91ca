import type { Unit } from "../../model/unit.js";
import type { IssueContext } from "../issue/context.js";
import type { Scope } from "../scope.js";

/** Markdown for the unit's card, or null when there is nothing to show. */
export function requestSection(
  _scope: Scope,
  _context: IssueContext,
  _unit: Unit,
): Promise<string | null> {
  return Promise.resolve(null);
}
