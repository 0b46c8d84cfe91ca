import { localFrontier } from "../app/frontier/local.js";
import { type Frontier, frontierSchema, type ProjectRecord } from "../model/frontier.js";
import { ageOf, dayOf } from "../rules/frontier/days.js";
import { tally } from "../rules/frontier/tally.js";
import { shortSha } from "../rules/gate/words.js";
import { findConfig, loadLocalConfig } from "../runner/local-config.js";
import { colour, EXIT, PAINT, print, printable, printError, printJson } from "./output.js";
import { connectRemote, hasRemote } from "./remote.js";

const INDENT = " ".repeat(6);

export async function run(_: string[], options: Record<string, unknown>): Promise<number> {
  const frontier = await loadFrontier(options);
  if (options.json) {
    printJson(frontier);
  } else {
    printFrontier(frontier);
  }
  return frontier.status === "FAIL" ? EXIT.failed : EXIT.ok;
}

/** From the server, if one is named; otherwise from this checkout's runs. */
export async function loadFrontier(options: Record<string, unknown>): Promise<Frontier> {
  if (hasRemote(options) || options.repo !== undefined || options.token !== undefined) {
    const remote = connectRemote(options);
    return remote.get(`${await remote.repositoryPath()}/frontier`, frontierSchema);
  }
  const { root } = findConfig(process.cwd());
  return localFrontier(root, await loadLocalConfig(root, printError), new Date().toISOString());
}

function printFrontier(frontier: Frontier): void {
  const { repository, branch, projects, wip } = frontier;
  for (const project of projects) {
    printProject(project, frontier);
    print();
  }
  for (const notice of frontier.notices) {
    print(`${colour.yellow("Note:")} ${printable(notice)}`);
  }
  const source = repository === null ? "by local runs" : `on ${branch} of ${repository}`;
  print(
    printable(projects.length === 0 ? "No project is active." : `${tally(projects)}, ${source}.`),
  );
  if (wip.active + wip.waiting > 0) {
    print(`Units: ${wip.active} active of at most ${wip.cap}, ${wip.waiting} waiting.`);
  }
}

function printProject(project: ProjectRecord, { timestamp, timezone }: Frontier): void {
  const { derived_status, title, endpoints, cadence } = project;
  const due = dayOf(cadence.next_checkin_due, timezone);
  const late = cadence.state === "on_track" ? "" : `  ${cadence.state.replace("_", "-")} (${due})`;
  print(`${PAINT[derived_status](derived_status)}  ${colour.bold(printable(title))}${late}`);
  const rows = endpoints.map((endpoint) => ({
    ...endpoint,
    age: endpoint.evidence ? ageOf(endpoint.evidence.created_at, timestamp, timezone) : "never",
  }));
  const idWidth = Math.max(...rows.map(({ endpoint_id }) => endpoint_id.length));
  const ageWidth = Math.max(...rows.map(({ age }) => age.length));
  for (const { status, endpoint_id, age, reasons, broken_by, evidence } of rows) {
    const culprit = broken_by?.pull
      ? `#${broken_by.pull}`
      : broken_by && shortSha(broken_by.commit);
    const why = [reasons[0]?.message, culprit && `Since ${culprit}.`].filter(Boolean).join(" ");
    const line = `${endpoint_id.padEnd(idWidth)}  ${age.padEnd(ageWidth)}  ${why}`;
    print(`${INDENT}${PAINT[status](status)}  ${printable(line).trimEnd()}`);
    const where = evidence?.source_ref ?? evidence?.manifest_path;
    if (status === "FAIL" && where) {
      print(colour.dim(INDENT + INDENT + printable(where)));
    }
  }
  print(`${INDENT}Next: ${printable(project.next_pointer)}`);
}
