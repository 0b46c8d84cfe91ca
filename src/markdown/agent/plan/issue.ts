import type { Inheritance, Work } from "../../../model/agent/plan/draft.js";
import { UNIT_CONTRACT } from "../../../rules/unit/contract.js";
import { bullets } from "../../gate/inline.js";
import { OBJECTIVES_FIELD } from "../../outcomes/field.js";
import { scanLines } from "../../source/lines.js";
import { findSections, sectionValue } from "../../source/sections.js";
import { code, issueList } from "../../text.js";
import { quoted } from "../account.js";
import { fieldText } from "./field-text.js";

export type Field = [name: string, markdown: string];

const FILLED_IN: readonly string[] = ["objective", "next_pointer", "must", "may", "acceptance"];

function workMarkdown(work: Work): string {
  return fieldsMarkdown([
    ["Objective", fieldText(work.objective)],
    ["Next pointer", fieldText(work.next_pointer)],
    ["Must change", globList(work.must)],
    ["May change", globList(work.may)],
    ["Acceptance", work.acceptance.map((item) => `- [ ] ${fieldText(item)}`).join("\n")],
  ]);
}

function inheritedMarkdown({ project_id, forbidden, depends_on }: Inheritance): string {
  return fieldsMarkdown([
    ["Project", project_id === null ? "" : code(project_id)],
    ["Forbidden", globList(forbidden)],
    ["Depends on", issueList(depends_on)],
  ]);
}

/** `origin` is a sentence of Markdown on where the plan came from. */
export function stepBody(work: Work, inherited: Inheritance, origin: string): string {
  return blocks([workMarkdown(work), inheritedMarkdown(inherited), "## Origin", origin]);
}

/**
 * A unit's description with a plan in it. Its other fields stay in force, and all that it said
 * before is kept as a quotation, in which nothing is read as a field.
 */
export function adoptedBody(before: string, work: Work, origin: string): string {
  const kept = findSections(scanLines(before), [...UNIT_CONTRACT, OBJECTIVES_FIELD])
    .filter(({ field }) => !FILLED_IN.includes(field.key))
    .map((section): Field => [section.field.name, sectionValue(section)]);
  const earlier =
    before.trim() === ""
      ? []
      : ["The description before that:", quoted([before.replace(/\r\n?/g, "\n")])];
  return blocks([workMarkdown(work), fieldsMarkdown(kept), "## Origin", origin, ...earlier]);
}

function fieldsMarkdown(fields: readonly Field[]): string {
  return blocks(fields.map(([name, markdown]) => markdown && `### ${name}\n\n${markdown}`));
}

function globList(globs: readonly string[]): string {
  return bullets(globs.map(code));
}

function blocks(all: readonly string[]): string {
  return all.filter(Boolean).join("\n\n");
}
