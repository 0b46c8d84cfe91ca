import type { Project } from "../../model/config/project.js";
import type { Config } from "../../model/config/schema.js";
import type { Contract, Gap } from "../../model/field.js";
import type { IssueFacts } from "../../model/issue.js";
import { type Unit, unitSchema, unitTypesOf } from "../../model/unit.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { gapIn } from "../../rules/fields/check.js";
import { NEXT_POINTER } from "../../rules/fields/contracts.js";
import { UNIT_CONTRACT, type UnitKey } from "../../rules/unit/contract.js";
import { chooseMode, modeLabelGaps } from "../../rules/unit/modes.js";
import { parseFields } from "../fields.js";
import { issueNumbers } from "../links.js";
import { hasObjectives, OBJECTIVES_FIELD, readObjectives } from "../outcomes/field.js";
import { listItems } from "../source/items.js";
import { clip } from "../text.js";
import { readAcceptance } from "./acceptance.js";
import { readScope } from "./scope.js";

/** Null when the issue has no `unit:` label. `overrides.next_pointer` is the latest `/next`. */
export function readUnit(
  issue: IssueFacts,
  config: Config | null,
  overrides: { next_pointer: string | null },
): Unit | null {
  const types = unitTypesOf(issue.labels);
  const [type] = types;
  if (type === undefined) {
    return null;
  }
  const open = issue.state === "open";
  const projects = config?.projects ?? [];
  const { values, gaps } = parseFields(issue.body, contractFor(projects));
  const pointer = usablePointer(overrides.next_pointer);
  const needsPointer = open && pointer === null;
  const { project, gaps: projectGaps } = findProject(values.project, projects);
  const objectives = readObjectives(values.objectives, project);
  const { scope, gaps: scopeGaps } = readScope(values);
  const dependencies = readDependencies(values.depends_on, issue);
  const defaultMode = project?.cadence.default_mode ?? project?.default_mode ?? null;

  return {
    number: issue.number,
    url: issue.url,
    title: issue.title,
    type,
    open,
    objective: values.objective?.trim() ?? null,
    next_pointer: pointer ?? values.next_pointer ?? null,
    horizon: unitSchema.shape.horizon.parse(values.horizon ?? "2-7-days"),
    project_id: project?.project_id ?? null,
    owner_type: unitSchema.shape.owner_type.parse(values.owner_type ?? "human-owned"),
    artifacts_expected: listItems(values.artifacts_expected ?? "").map(({ text }) => unquote(text)),
    scope,
    acceptance: readAcceptance(values.acceptance ?? ""),
    depends_on: dependencies.numbers,
    mode: chooseMode(issue.labels, issue.title, defaultMode),
    ...(objectives.ids.length > 0 && { objectives: objectives.ids }),
    gaps: [
      ...gaps.filter((gap) => needsPointer || gap.field !== NEXT_POINTER.name),
      ...projectGaps,
      ...objectives.gaps,
      ...scopeGaps,
      ...dependencies.gaps,
      ...typeGaps(types),
      ...modeLabelGaps(issue.labels),
    ],
  };
}

function contractFor(projects: readonly Project[]): Contract<UnitKey | "objectives"> {
  return hasObjectives(projects) ? [...UNIT_CONTRACT, OBJECTIVES_FIELD] : UNIT_CONTRACT;
}

function usablePointer(pointer: string | null): string | null {
  return pointer === null || isNoAnswer(pointer) || isPlaceholder(pointer) ? null : pointer.trim();
}

function typeGaps(types: readonly string[]): Gap[] {
  const shown = types.map((type) => `unit:${type}`).join(" and ");
  const question = `It has the labels ${shown}. Which one holds? Remove the rest.`;
  return types.length > 1 ? [gapIn("Type", question)] : [];
}

function findProject(
  typed: string | undefined,
  projects: readonly Project[],
): { project: Project | undefined; gaps: Gap[] } {
  if (typed === undefined) {
    return { project: projects.length === 1 ? projects[0] : undefined, gaps: [] };
  }
  const id = unquote(typed);
  const project =
    projects.find(({ project_id }) => project_id === id) ??
    projects.find(({ project_id }) => project_id.toLowerCase() === id.toLowerCase());
  if (project !== undefined) {
    return { project, gaps: [] };
  }
  const known = clip(projects.map(({ project_id }) => project_id).join(", "), 300);
  const fix =
    known === ""
      ? "This repository has no projects yet. Can the field be removed?"
      : `Which of these is it: ${known}?`;
  return { project, gaps: [gapIn("Project", `"${clip(id, 80)}" is an unknown project. ${fix}`)] };
}

function readDependencies(
  typed: string | undefined,
  issue: IssueFacts,
): { numbers: number[]; gaps: Gap[] } {
  const repository = issue.url.split("/").slice(-4, -2).join("/");
  const { own, foreign } = issueNumbers(typed ?? "", repository);
  const all = new Set([...own, ...issue.blocked_by.map(({ number }) => number)]);
  const numbers = [...all].filter((number) => number !== issue.number).sort((a, b) => a - b);
  if (own.includes(issue.number)) {
    return { numbers, gaps: [gapIn("Depends on", "It names this issue. Which other is meant?")] };
  }
  if (issue.blocked_elsewhere) {
    const question =
      "It is blocked by an issue of another repository, which Proofgate can't follow. Is that done? Then close it or remove the link, and comment /proofgate recheck.";
    return { numbers, gaps: [gapIn("Depends on", question)] };
  }
  const unreadable = own.length === 0 ? typed : foreign[0];
  if (unreadable === undefined) {
    return { numbers, gaps: [] };
  }
  const question = `"${clip(unreadable, 80)}" is no issue of this repository. Which is meant? Give its number after a # sign.`;
  return { numbers, gaps: [gapIn("Depends on", question)] };
}

function unquote(value: string): string {
  return /^`[^`]+`$/.test(value) ? value.slice(1, -1) : value;
}
