import type { Project } from "../../model/config/project.js";
import type { Field, Gap } from "../../model/field.js";
import { gapIn } from "../../rules/fields/check.js";
import { listItems } from "../source/items.js";
import { clip } from "../text.js";

/** A unit's field only where some project has objectives. Elsewhere these words are prose. */
export const OBJECTIVES_FIELD = {
  key: "objectives",
  name: "Objectives",
  aliases: ["should move", "objectives to move"],
  required: false,
  kind: "list",
  question: "Which of the project's objectives should this move?",
  hint: "their ids",
} as const satisfies Field;

export function hasObjectives(projects: readonly Project[]): boolean {
  return projects.some(({ objectives }) => objectives.length > 0);
}

/** The ids as the project spells them. A project with no objectives leaves the field unread. */
export function readObjectives(
  typed: string | undefined,
  project: Project | undefined,
): { ids: string[]; gaps: Gap[] } {
  if (typed === undefined || project?.objectives.length === 0) {
    return { ids: [], gaps: [] };
  }
  if (project === undefined) {
    const question = "Objectives belong to a project. Which is this unit's? Add a Project field.";
    return { ids: [], gaps: [gapIn(OBJECTIVES_FIELD.name, question)] };
  }
  const named = listItems(typed)
    .flatMap(({ text }) => text.split(/[,;]| and /))
    .map((name) => name.replaceAll("`", "").trim().toLowerCase())
    .filter(Boolean);
  const known = project.objectives.map(({ id }) => id);
  const ids = known.filter((id) => named.includes(id.toLowerCase()));
  const unknown = named.find((name) => !ids.some((id) => id.toLowerCase() === name));
  if (unknown === undefined) {
    return { ids, gaps: [] };
  }
  const question = `"${clip(unknown, 80)}" is no objective of ${project.project_id}. Which of these is meant: ${clip(known.join(", "), 300)}?`;
  return { ids, gaps: [gapIn(OBJECTIVES_FIELD.name, question)] };
}
