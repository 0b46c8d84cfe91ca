import { type ConfigError, describeConfigError } from "../../model/config/error.js";
import type { Frontier, Move } from "../../model/frontier.js";
import { tally } from "../../rules/frontier/tally.js";
import { fitSections } from "../fit.js";
import { clip, code, link, someOf, text } from "../text.js";
import { actionCell, failedScheduleLine, idCell, statusCell } from "./cells.js";
import { endpointTable, projectTable } from "./projects.js";
import { workSection } from "./work.js";

/** Room for the frame and the marker. */
const CONTENT_BYTES = 62_000;
const MOVES_SHOWN = 3;
const ERRORS_SHOWN = 10;
const CYCLES_SHOWN = 5;
const CYCLE_UNITS_SHOWN = 20;

export interface BoardNotice {
  url: string | null;
  problem: string | null;
}

/** The pinned issue. The passing of time changes it at most once a day, unless a status changes. */
export function frontierIssue(frontier: Frontier, board: BoardNotice): string {
  const { config_errors } = frontier;
  return fitSections(
    [
      { priority: 5, markdown: headline(frontier) },
      { priority: 5, markdown: configErrors(config_errors, "the last valid one stays in force") },
      { priority: 5, markdown: nextMoves(frontier) },
      { priority: 4, markdown: failedSchedules(frontier) },
      { priority: 4, markdown: cycles(frontier) },
      { priority: 2, markdown: projectTable(frontier) },
      { priority: 3, markdown: workSection(frontier) },
      { priority: 1, markdown: endpointTable(frontier) },
      { priority: 3, markdown: resting(frontier) },
      { priority: 4, markdown: boardLine(board) },
    ],
    {
      maxBytes: CONTENT_BYTES,
      notice: "_Shortened to fit GitHub's size limit. `proofgate frontier` prints all of it._",
    },
  );
}

function headline(frontier: Frontier): string {
  if (frontier.projects.length === 0) {
    return "## No project is active";
  }
  const branch = code(frontier.branch ?? "");
  return `## ${statusCell(frontier.status)}: ${tally(frontier.projects)} on ${branch}`;
}

export function configErrors(errors: readonly ConfigError[], consequence: string): string {
  if (errors.length === 0) {
    return "";
  }
  const more = errors.length - ERRORS_SHOWN;
  return [
    "> [!WARNING]",
    `> The configuration is invalid, so ${consequence}.`,
    ...errors
      .slice(0, ERRORS_SHOWN)
      .map((each) => `> - ${text(clip(describeConfigError(each), 400))}`),
    ...(more > 0 ? [`> - And ${more} more, which \`proofgate validate\` lists.`] : []),
  ].join("\n");
}

function nextMoves(frontier: Frontier): string {
  const lines = frontier.moves
    .filter(({ kind }) => kind !== "upcoming")
    .slice(0, MOVES_SHOWN)
    .map((move, index) => `${index + 1}. ${subjectOf(move, frontier)}: ${actionCell(move)}`);
  if (lines.length === 0) {
    const isCalm =
      frontier.projects.length > 0 &&
      frontier.failed_schedules.length + frontier.cycles.length === 0;
    return isCalm ? "Nothing needs you before the next check-in." : "";
  }
  return `### Do next\n\n${lines.join("\n")}`;
}

function subjectOf(move: Move, { projects }: Frontier): string {
  if (move.unit !== null) {
    return `#${move.unit} ${text(clip(move.why, 140))}`;
  }
  const project = projects.find(({ project_id }) => project_id === move.project_id);
  const name = `**${text(clip(project?.title ?? "", 80))}**`;
  const endpoint = project?.endpoints.find(({ endpoint_id }) => endpoint_id === move.endpoint_id);
  return endpoint ? `${name}, ${idCell(endpoint.endpoint_id)} is ${endpoint.status}` : name;
}

function failedSchedules({ failed_schedules }: Frontier): string {
  const lines = failed_schedules
    .slice(0, ERRORS_SHOWN)
    .map((each) => `> - ${failedScheduleLine(each)}`);
  const lead = "> These scheduled operators failed on their last run. `/run OPERATOR` tries again.";
  return lines.length === 0 ? "" : ["> [!WARNING]", lead, ...lines].join("\n");
}

function cycles(frontier: Frontier): string {
  const lines = frontier.cycles.slice(0, CYCLES_SHOWN).map((cycle) => {
    const shown = cycle.slice(0, CYCLE_UNITS_SHOWN).map((number) => `#${number}`);
    const gap = cycle.length > shown.length ? ["…"] : [];
    return `> - ${[...shown, ...gap, shown[0]].join(" → ")}`;
  });
  const lead =
    "> These units depend on each other in a cycle, so none can start. Drop one dependency.";
  return lines.length === 0 ? "" : ["> [!WARNING]", lead, ...lines].join("\n");
}

function resting(frontier: Frontier): string {
  const names = frontier.resting.map(({ title, state }) => `${text(clip(title, 60))} (${state})`);
  return names.length === 0 ? "" : `**Not checked:** ${someOf(names, 20)}.`;
}

function boardLine({ url, problem }: BoardNotice): string {
  const parts = [url && link("Open the board", url), problem && text(clip(problem, 600))];
  const said = parts.filter(Boolean).join(". ");
  return said === "" ? "" : `**Project board:** ${said}`;
}
