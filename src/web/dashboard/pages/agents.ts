import { html } from "hono/html";
import type { AgentsView } from "../../../app/views/agents.js";
import { dollars } from "../../../model/brakes/money.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { costOf, outcomePill } from "../parts/attempts.js";
import { card, empty, foldedRows, rows, split } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { table } from "../parts/table.js";
import {
  type Content,
  dotted,
  inline,
  lasting,
  link,
  outLink,
  relativeTime,
} from "../parts/text.js";
import { pathIn } from "../paths.js";
import { breakerCard, budgetCard, notices, type Place, switchCard, unitButton } from "./brakes.js";

const WAITING_SHOWN = 8;

type Work = Pick<AgentsView["waiting"][number], "unit" | "title">;

export function agentsPage(view: AgentsView, place: Place): Page {
  const { running, waiting, attempts } = view;
  const work = html`${card(
    "Running",
    running.length === 0
      ? empty("No agent is running.")
      : rows(running.map((run) => runningItem(run, place))),
  )}
  ${card(
    "Waiting",
    waiting.length === 0
      ? empty("No unit waits. Label one `agent` and approve its plan to start it.")
      : foldedRows(
          waiting.map((wait) => waitingItem(wait, view, place)),
          WAITING_SHOWN,
        ),
  )}`;
  const history = attempts.length === 0 ? empty("None this week.") : attemptTable(view, place);
  const brakes = [switchCard(view, place), budgetCard(view), breakerCard(view, place.now)];
  return {
    title: "Agents",
    tab: "agents",
    lead: "What the coding agents are doing, and what holds them back.",
    content: html`${notices(view, place)}${split(work, brakes)}${card("Attempts", history)}`,
  };
}

function runningItem(run: AgentsView["running"][number], place: Place): Html {
  const { operator, since, reserved_usd, cancelling } = run;
  const about = dotted(operator, lasting(since, place.now), `may spend ${dollars(reserved_usd)}`);
  return html`${heading(run, cancelling ? pill("cancelling", "warn") : pill("running"), place, !cancelling)}
    <small>${about}</small>`;
}

function waitingItem(wait: AgentsView["waiting"][number], view: AgentsView, place: Place): Html {
  const isPaused = view.pauses.some(({ unit }) => unit === null || unit === wait.unit);
  const reasons = wait.reasons.map(
    ({ message, next_step }) =>
      html`<p>${inline(message)} <span class="muted">${inline(next_step)}</span></p>`,
  );
  return html`${heading(wait, pill("waiting"), place, !isPaused)}
    <small>${dotted(wait.operator, lasting(wait.since, place.now))}</small>${reasons}`;
}

function heading({ unit, title }: Work, state: Html, place: Place, mayPause: boolean): Html {
  return html`<div class="line">
    ${state}<h3>${link(`#${unit} ${title ?? ""}`, pathIn(place.name, "units", unit))}</h3>
    ${mayPause && unitButton("pause", unit, place)}
  </div>`;
}

function attemptTable({ attempts }: AgentsView, { name, now }: Place): Html {
  const cells = attempts.map((attempt): Content[] => {
    const { unit_number: unit } = attempt;
    return [
      link(`#${unit}`, pathIn(name, "units", unit)),
      outLink(`${attempt.number}. ${attempt.operator}`, attempt.run_url),
      attempt.agent ?? "–",
      outcomePill(attempt),
      costOf(attempt),
      relativeTime(attempt.started_at, now),
    ];
  });
  return table("Attempts", ["Unit", "Attempt", "Agent", "Outcome", "Cost", "Started"], cells);
}
