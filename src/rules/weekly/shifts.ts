import type { StatusChange } from "../../model/frontier.js";
import { type Status, WORST_FIRST } from "../../model/status.js";
import { groupBy } from "../gate/order.js";

/** What a project's status did in the period. Null is off the frontier. */
export interface Shift {
  project_id: string;
  from: Status | null;
  to: Status | null;
  /** It was FAIL for a while, though neither at the start nor now. */
  failed_between: boolean;
  /** The endpoint that last took on the project's present status, and why. */
  cause: Pick<StatusChange, "endpoint_id" | "reason"> | null;
}

const ORDER = [...WORST_FIRST, null];

/** The projects that ended up otherwise than they began, or failed on the way. Worst first. */
export function shiftsOf(changes: readonly StatusChange[]): Shift[] {
  return [...groupBy(changes, ({ project_id }) => project_id).values()]
    .flatMap(shiftOf)
    .sort((a, b) => ORDER.indexOf(a.to) - ORDER.indexOf(b.to));
}

function shiftOf(changes: readonly StatusChange[]): Shift[] {
  const own = changes.filter(({ endpoint_id }) => endpoint_id === null);
  const [first, last] = [own[0], own.at(-1)];
  if (first === undefined || last === undefined) {
    return [];
  }
  const [from, to] = [first.from_status, last.to_status];
  // A new project's first FAIL only says that it had not run yet.
  const failed = own.some((change) => change.to_status === "FAIL" && change.from_status !== null);
  const failed_between = failed && from !== "FAIL" && to !== "FAIL";
  const cause = changes.findLast((change) => change.endpoint_id && change.to_status === to) ?? null;
  const shift = { project_id: first.project_id, from, to, failed_between, cause };
  return from !== to || failed_between ? [shift] : [];
}
