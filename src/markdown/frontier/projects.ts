import type { Frontier, ProjectRecord } from "../../model/frontier.js";
import { WORST_FIRST } from "../../model/status.js";
import { ageOf, dayOf } from "../../rules/frontier/days.js";
import { counted } from "../../rules/status/wording.js";
import { clip, details, table, text } from "../text.js";
import { actionCell, culprit, evidenceCell, idCell, reasonCell, statusCell } from "./cells.js";

export function projectTable(frontier: Frontier): string {
  const rows = frontier.projects.map((project) => projectRow(project, frontier));
  const headers = ["Status", "Project", "Why", "Evidence", "Next move"];
  return rows.length === 0 ? "" : `### Projects\n\n${table(headers, rows)}`;
}

function projectRow(project: ProjectRecord, frontier: Frontier): string[] {
  const { project_id, derived_status, endpoints, cadence } = project;
  const move = frontier.moves.find((each) => each.project_id === project_id && each.unit === null);
  const troubled = endpoints.filter(({ status }) => status !== "PASS");
  // A project that passes is only as fresh as its oldest evidence.
  const [oldest] = endpoints.toSorted(
    (a, b) => Date.parse(a.evidence?.created_at ?? "") - Date.parse(b.evidence?.created_at ?? ""),
  );
  const shown =
    troubled.find(({ endpoint_id }) => endpoint_id === move?.endpoint_id) ?? troubled[0];
  const more = cadence.state === "catch_up" ? 0 : troubled.length - 1;
  const why = shown
    ? [
        `${idCell(shown.endpoint_id)}: ${reasonCell(shown)}`,
        culprit(shown, frontier),
        failingSince(project, frontier),
        more > 0 ? `${counted(more, "more endpoint")} below.` : "",
      ]
    : [`${counted(endpoints.length, "endpoint")} proven.`];
  const dated = shown ?? oldest;
  return [
    statusCell(derived_status),
    `**${text(clip(project.title, 80))}**`,
    [...why, lateness(project, frontier)].filter(Boolean).join(" "),
    dated ? evidenceCell(dated, frontier) : "",
    move ? actionCell(move) : "",
  ];
}

function failingSince({ derived_status, since }: ProjectRecord, frontier: Frontier): string {
  if (derived_status !== "FAIL" || since === null) {
    return "";
  }
  return `It began ${ageOf(since, frontier.timestamp, frontier.timezone)}.`;
}

function lateness({ cadence }: ProjectRecord, { timezone }: Frontier): string {
  const day = dayOf(cadence.next_checkin_due, timezone);
  return {
    on_track: "",
    due: "Its check-in is due.",
    overdue: `Its check-in is overdue since ${day}.`,
    catch_up: "It is in catch-up.",
  }[cadence.state];
}

/** Folded, and worst first across projects, so that a cut loses what passes. */
export function endpointTable(frontier: Frontier): string {
  const all = frontier.projects.flatMap(({ project_id, endpoints }) =>
    endpoints.map((endpoint) => ({ project_id, endpoint })),
  );
  const rows = WORST_FIRST.flatMap((status) =>
    all
      .filter(({ endpoint }) => endpoint.status === status)
      .map(({ project_id, endpoint }) => [
        statusCell(status),
        idCell(endpoint.endpoint_id),
        idCell(project_id),
        endpoint.since === null ? "" : dayOf(endpoint.since, frontier.timezone),
        evidenceCell(endpoint, frontier),
        [
          reasonCell(endpoint),
          culprit(endpoint, frontier),
          text(clip(endpoint.lost_run ?? "", 240)),
        ]
          .filter(Boolean)
          .join(" "),
      ]),
  );
  const headers = ["Status", "Endpoint", "Project", "Since", "Evidence", "Why"];
  return rows.length === 0 ? "" : details(`Every endpoint (${rows.length})`, table(headers, rows));
}
