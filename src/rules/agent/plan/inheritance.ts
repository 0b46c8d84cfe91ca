import type { Inheritance } from "../../../model/agent/plan/draft.js";
import type { Unit } from "../../../model/unit.js";

export function inheritanceOf({ type, mode, project_id, scope, depends_on }: Unit): Inheritance {
  const modes = mode.source === "label" ? [`mode:${mode.name.toLowerCase()}`] : [];
  return { labels: [`unit:${type}`, ...modes], project_id, forbidden: scope.forbidden, depends_on };
}
