import type { Report, Values, WantedBoard } from "../../model/board.js";
import { sha256 } from "../../model/digest.js";
import type { Frontier, FrontierUnit, ProjectRecord } from "../../model/frontier.js";
import type { Repository } from "../../model/repository.js";
import { type Status, WORST_FIRST } from "../../model/status.js";
import { dayOf } from "../../rules/frontier/days.js";
import { isoWeek } from "../../rules/weekly/calendar.js";
import { clip, code, oneLine, someOf, table, text } from "../text.js";

/** GitHub takes 256 characters in a title, and 1,024 bytes in a text field. */
const MAX_LINE_CHARACTERS = 250;
const MAX_ENDPOINTS_SHOWN = 30;
const MAX_PROJECTS_NAMED = 5;

const REPORT_STATUSES: Record<Status, Report["status"]> = {
  PASS: "ON_TRACK",
  WARN: "AT_RISK",
  FAIL: "OFF_TRACK",
};

const UNIT_ORDER: FrontierUnit["state"][] = ["active", "blocked", "idea", "done", "archived"];

type Project = Frontier["resting"][number];

function line(value: string | null): string | null {
  return clip(oneLine(value ?? "").trim(), MAX_LINE_CHARACTERS) || null;
}

function projectValues(project: Project, record: ProjectRecord | null, timezone: string): Values {
  return {
    Frontier: record?.derived_status ?? null,
    State: project.state,
    Type: "project",
    Mode: record?.mode ?? null,
    "Next pointer": line(record?.next_pointer ?? null),
    Due: record && dayOf(record.cadence.next_checkin_due, timezone),
  };
}

/** An open unit shows the status of the project that it works on. */
function unitValues(unit: FrontierUnit, { projects, timezone }: Frontier): Values {
  const project = projects.find(({ project_id }) => project_id === unit.project_id);
  return {
    Frontier: unit.closed_at === null ? (project?.derived_status ?? null) : null,
    State: unit.state,
    Type: unit.type,
    Mode: unit.mode,
    "Next pointer": line(unit.next_pointer),
    Due: dayOf(unit.due, timezone),
  };
}

/** No ages and no links to runs: they would have it rewritten when no status has changed. */
function endpointTable({ endpoints }: ProjectRecord): string {
  const rows = endpoints
    .slice(0, MAX_ENDPOINTS_SHOWN)
    .map(({ endpoint_id, status, reasons }) => [
      code(clip(endpoint_id, MAX_LINE_CHARACTERS)),
      status,
      [...new Set(reasons.map((reason) => code(reason.code)))].join(", "),
    ]);
  const more = endpoints.length - rows.length;
  const rest = more > 0 ? `\n\nAnd ${more} more.` : "";
  return table(["Endpoint", "Status", "Why"], rows) + rest;
}

function projectTitle({ project_id, title }: Project): string {
  return title === project_id ? title : `${title} (${project_id})`;
}

function reportBody({ projects, wip }: Frontier, name: string): string {
  const lines = WORST_FIRST.flatMap((status) => {
    const titles = projects
      .filter(({ derived_status }) => derived_status === status)
      .map(({ title }) => text(clip(title, MAX_LINE_CHARACTERS)))
      .sort();
    return titles.length === 0 ? [] : `- **${status}**: ${someOf(titles, MAX_PROJECTS_NAMED)}`;
  });
  const units = `- Active units: ${wip.active} of at most ${wip.cap}`;
  return [`**${name}**`, "", ...lines, units].join("\n");
}

/** The frontier as a board shows it. On a `shared` one, each project names its repository. */
export function wantedBoard(
  frontier: Frontier,
  repository: Pick<Repository, "id" | "full_name">,
  { shared }: { shared: boolean },
): WantedBoard {
  const name = repository.full_name.replace(/^.*\//, "");
  const projectMarker = `<!-- proofgate:project ${repository.id} `;
  const footer = `Proofgate keeps this item from ${code(repository.full_name)}, and undoes edits to it.`;
  const draftOf = (
    project: Project,
    record: ProjectRecord | null,
  ): WantedBoard["projects"][number] => {
    const marker = `${projectMarker}${sha256(project.project_id).slice(0, 16)} -->`;
    return {
      marker,
      title: line(`${shared ? `${name}: ` : ""}${projectTitle(project)}`) ?? name,
      body: [...(record ? [endpointTable(record)] : []), footer, marker].join("\n\n"),
      values: projectValues(project, record, frontier.timezone),
    };
  };

  const week = isoWeek(frontier.timestamp, frontier.timezone);
  const reportMarker = `<!-- proofgate:week ${repository.id} ${week} -->`;
  return {
    title: `${name} frontier`,
    project_marker: projectMarker,
    projects: [
      ...frontier.projects.map((record) => draftOf(record, record)),
      ...frontier.resting.map((project) => draftOf(project, null)),
    ],
    units: frontier.units
      .toSorted((a, b) => UNIT_ORDER.indexOf(a.state) - UNIT_ORDER.indexOf(b.state))
      .map((unit) => ({ node_id: unit.node_id, values: unitValues(unit, frontier) })),
    report: {
      marker: reportMarker,
      status: REPORT_STATUSES[frontier.status],
      body: `${reportBody(frontier, `${text(name)}, ${week}`)}\n\n${reportMarker}`,
    },
  };
}
