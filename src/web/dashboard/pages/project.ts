import { html } from "hono/html";
import type { ProjectView } from "../../../app/views/project.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, facts, rows, split } from "../parts/blocks.js";
import { durationChart, flakinessChart, historyChart } from "../parts/charts.js";
import { outcomesCard } from "../parts/outcomes.js";
import { pill, toneOf } from "../parts/pill.js";
import { commit, dotted, inline, lasting, link, outLink, relativeTime } from "../parts/text.js";
import { timeline } from "../parts/timeline.js";
import { movesCard, unitsCard } from "../parts/work.js";
import { pathIn } from "../paths.js";

type Endpoint = ProjectView["endpoints"][number];

export function projectPage(view: ProjectView, repository: string): Page {
  const { timestamp: now, since } = view;
  const endpoints = view.endpoints.map((endpoint) => endpointItem(endpoint, repository, now));
  const advice = "It has no endpoint. Add one under its `vac_chains`, to say how it is checked.";
  return {
    title: view.title,
    tab: "overview",
    lead: html`${pill(view.derived_status)} ${dotted(since && lasting(since, now), `mode ${view.mode}`)}`,
    content: split(
      [
        card("Endpoints, worst first", endpoints.length === 0 ? empty(advice) : rows(endpoints)),
        unitsCard(repository, view.units, now),
        outcomesCard(repository, view.outcomes),
      ],
      [
        movesCard(view.moves.slice(0, 5).map((move) => ({ ...move, repository }))),
        cadenceCard(view),
        changesCard(view),
      ],
    ),
  };
}

function endpointItem(endpoint: Endpoint, repository: string, now: string): Html {
  const { endpoint_id, status, reasons, lost_run, evidence, fresh_until, broken_by, runs } =
    endpoint;
  const lastRun = runs?.at(-1);
  const about = dotted(
    `${endpoint.severity} severity`,
    evidence && [
      outLink("evidence", evidence.source_ref),
      " from ",
      relativeTime(evidence.created_at, now),
    ],
    fresh_until !== null && fresh_until > now && ["stale ", relativeTime(fresh_until, now)],
    endpoint.packet !== null && `debug packet #${endpoint.packet}`,
    lastRun && link("last run", pathIn(repository, "runs", lastRun.run_id)),
  );
  return html`<div class="row">
      <div>
        <div class="line">
          ${pill(status)}<h3>${endpoint_id}</h3>
          ${endpoint.running && pill("running")} ${endpoint.flaky && pill("flaky")}
        </div>
        ${reasons.map(({ message }) => html`<p>${inline(message)}</p>`)}
        ${lost_run && html`<p>${inline(lost_run)}</p>`}
        ${broken_by && html`<p>It broke at ${commit(broken_by.commit)}${broken_by.pull && ` (#${broken_by.pull})`}.</p>`}
        <p><small>${about}</small></p>
      </div>
      ${historyChart(endpoint.history)}
    </div>
    ${runs && lastRun && html`<div class="pair">${durationChart(runs)}${flakinessChart(runs)}</div>`}`;
}

function cadenceCard({ cadence, timestamp: now }: ProjectView): Html {
  const { state, last_checkin, next_checkin_due } = cadence;
  return card(
    "Cadence",
    facts({
      State: pill(state),
      "Last check-in": last_checkin
        ? relativeTime(last_checkin, now)
        : inline("None. Comment `/checkin`."),
      Due: relativeTime(next_checkin_due, now),
    }),
  );
}

function changesCard({ changes, history }: ProjectView): Html {
  const events = changes.map(({ endpoint_id, from_status, to_status, at, commit: sha }) => ({
    at,
    tone: toneOf(to_status),
    what: `${endpoint_id}: ${from_status ?? "added"} → ${to_status ?? "removed"}`,
    detail: sha && commit(sha),
  }));
  return card(
    "History",
    html`<div class="actions">${historyChart(history)}</div>`,
    events.length === 0 ? empty("No status has changed in the last 30 days.") : timeline(events),
  );
}
