import type { Unit } from "../model/unit.js";
import { fitSections } from "./fit.js";
import { bullets, value } from "./gate/inline.js";
import { clip, link, oneLine, text } from "./text.js";

const MOST_LISTED = 30;

export interface PromotionContext {
  project_id: string;
  /** Its merged pull requests, and its attestations. */
  pulls: readonly number[];
  attestations: readonly { login: string; url: string }[];
}

export function promotionTitle(projectId: string): string {
  return clip(oneLine(`Add the project ${projectId}`), 200);
}

export function promotionBody(unit: Unit, context: PromotionContext): string {
  const evidence = [
    ...context.pulls.map((number) => `#${number}, merged`),
    ...context.attestations.map(({ login, url }) => link(`Attested by ${login}`, url)),
  ];
  const sections = [
    `This promotes the unit #${unit.number} to the project ${value(context.project_id)}.`,
    `**Its objective:** ${text(clip(unit.objective ?? unit.title, 2_000))}`,
    "Its one endpoint is `manual` for now. Before you merge, give it a command as `check_method` if a machine can test it.",
    listed("Artifacts", unit.artifacts_expected.map(value)),
    listed("Evidence so far", evidence),
  ];
  return fitSections(sections.map((markdown) => ({ markdown, priority: 1 })));
}

function listed(heading: string, lines: readonly string[]): string {
  return lines.length === 0 ? "" : `### ${heading}\n\n${bullets(lines, MOST_LISTED)}`;
}

export function promotedReply(number: number, existed: boolean): string {
  return existed
    ? `#${number} already adds this unit as a project.`
    : `Opened #${number}, which adds this unit as a project.`;
}

export function promotionProblem(cause: string): string {
  return `The project could not be added: ${text(clip(cause, 300))} Add it to the configuration by hand.`;
}
