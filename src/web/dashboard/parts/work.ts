import { html } from "hono/html";
import type { FrontierUnit, Move } from "../../../model/frontier.js";
import type { OpRun } from "../../../model/op-run.js";
import type { Html } from "../../page.js";
import { pathIn } from "../paths.js";
import { bullets, card, empty, facts, rows, unlisted } from "./blocks.js";
import { pill } from "./pill.js";
import { table } from "./table.js";
import { type Content, code, dotted, inline, link, outLink, relativeTime } from "./text.js";

const MOST_UNITS = 100;

type PlacedMove = Move & { repository: string };

export function movesCard(moves: readonly PlacedMove[]): Html {
  const isMixed = new Set(moves.map(({ repository }) => repository)).size > 1;
  const items = moves.map((move) => moveItem(move, isMixed));
  const advice =
    "Moves appear once there is a project. They come from its checks, and from issues with a `unit:` label.";
  return card("Next moves", moves.length === 0 ? empty(advice) : rows(items));
}

function moveItem(move: PlacedMove, namesRepository: boolean): Html {
  const { repository, project_id, endpoint_id, unit, why, action, command } = move;
  const path =
    unit === null
      ? pathIn(repository, "projects", project_id ?? "")
      : pathIn(repository, "units", unit);
  const name =
    unit === null ? [project_id, endpoint_id].filter(Boolean).join(" / ") : `Unit #${unit}`;
  return html`<h3>${link(name, path)}</h3>
    <p><small>${dotted(namesRepository && repository, inline(why.replace(`${endpoint_id}: `, "")))}</small></p>
    <p>${inline(action)}</p>
    ${command && html`<p>${code(command)}</p>`}`;
}

export function unitsCard(repository: string, units: readonly FrontierUnit[], now: string): Html {
  if (units.length === 0) {
    return card(
      "Units",
      empty("No work is planned. Open an issue with a `unit:` label, such as `unit:case`."),
    );
  }
  const cells = units
    .slice(0, MOST_UNITS)
    .map((unit) => [
      [
        link(`#${unit.number} ${unit.title}`, pathIn(repository, "units", unit.number)),
        unit.closed_at === null && html`<p><small>${unit.next_pointer}</small></p>`,
      ],
      [pill(unit.state), unit.unproven && pill("unproven")],
      unit.closed_at ? ["closed ", relativeTime(unit.closed_at, now)] : relativeTime(unit.due, now),
    ]);
  return card(
    "Units",
    table("Units", ["Unit", "State", "Due"], cells),
    unlisted(units.length - cells.length),
  );
}

export function opRunItem(run: OpRun, now: string): Content {
  const checks = run.acceptance_results.map(
    ({ name, status, detail }) =>
      html`${pill(status)} ${inline(name)} <small>${inline(detail)}</small>`,
  );
  return html`<div class="line">${pill(run.result ?? "running")}<h3>${run.op_id}</h3></div>
    ${facts({
      Started: [relativeTime(run.started_at, now), `, by ${run.requested_by ?? "its schedule"}`],
      Mode: run.mode,
      Outputs: run.outputs.map(
        ({ name, value, url }) => html`<div>${name}: ${outLink(value, url)}</div>`,
      ),
      Next: run.next_pointer && inline(run.next_pointer),
    })}
    ${bullets(checks)}`;
}
