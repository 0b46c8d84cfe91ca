import { html } from "hono/html";
import type { UnitView } from "../../../app/views/unit.js";
import { moveSentence } from "../../../markdown/unit/headline.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { attemptsCard } from "../parts/attempts.js";
import { bullets, card, empty, facts, notice, rows, split } from "../parts/blocks.js";
import { outcomesCard } from "../parts/outcomes.js";
import { pill, toneOf } from "../parts/pill.js";
import {
  type Content,
  code,
  codes,
  dotted,
  inline,
  link,
  outLink,
  relativeTime,
} from "../parts/text.js";
import { entryTimeline } from "../parts/timeline.js";
import { opRunItem } from "../parts/work.js";
import { pathIn, withQuery } from "../paths.js";

export function unitPage(view: UnitView, repository: string, now: string): Page {
  const { unit, decision, op_runs } = view;
  const about = dotted(
    `A ${unit.type}`,
    ["opened ", relativeTime(view.created_at, now)],
    outLink("Open on GitHub", unit.url),
    view.pulls.length > 0 &&
      link("Trace", withQuery(pathIn(repository, "why"), { target: `#${unit.number}` })),
  );
  const next = html`<strong>Next:</strong> ${inline(moveSentence(decision.next_move, (words) => words))}`;
  const columns = split(
    [
      planCard(view),
      view.outcome && outcomesCard(repository, [view.outcome]),
      pullsCard(view, repository),
      attemptsCard(view.agent),
      op_runs.length > 0 && card("Operator runs", rows(op_runs.map((run) => opRunItem(run, now)))),
    ],
    card("Timeline", entryTimeline(repository, view.timeline)),
  );
  return {
    title: `#${unit.number} ${unit.title}`,
    tab: "overview",
    lead: html`${pill(decision.state)} ${decision.unproven && pill("unproven")} ${about}`,
    content: html`${(unit.open || decision.unproven) && notice(toneOf(decision.state), next)}${columns}`,
  };
}

function planCard({ unit, decision, dependencies, attestations }: UnitView): Html {
  const acceptance = unit.acceptance.map(({ text, ticked, endpoint_id }) => [
    inline(text),
    " ",
    (ticked || endpoint_id === null) &&
      pill(ticked ? "ticked" : "not ticked", ticked ? "good" : "plain"),
  ]);
  return card(
    "Plan",
    facts({
      Objective: unit.objective,
      "Next pointer": unit.next_pointer,
      Unanswered: decision.missing_fields.join(", "),
      Project: unit.project_id,
      "Should move": codes(unit.objectives ?? []),
      Mode: unit.mode.name,
      Horizon: unit.horizon,
      "Must change": codes(unit.scope.must),
      "May change": codes(unit.scope.may),
      Forbidden: codes(unit.scope.forbidden),
      "Depends on": dependencies
        .map(({ number, open }) => `#${number} (${open ? "open" : "closed"})`)
        .join(", "),
      Attestations: attestations.links.map((url, index) => [
        outLink(`Attestation ${index + 1}`, url),
        " ",
      ]),
      Acceptance: bullets(acceptance),
    }),
  );
}

function pullsCard({ unit, pulls, timeline }: UnitView, repository: string): Html {
  const items = pulls.map(
    ({ number, title, url, state, verdict, next_step, evidence }): Content => {
      const latest = timeline.find(
        ({ kind, subject }) => kind === "decision" && subject === `pull:${number}`,
      );
      const name = `#${number} ${title}`;
      const heading = latest
        ? link(name, pathIn(repository, "decisions", latest.sequence))
        : outLink(name, url);
      const proofs = evidence.map(
        ({ endpoint_id, status }) => html`<span>${code(endpoint_id)} ${pill(status)}</span>`,
      );
      return html`<div class="line">${pill(state === "open" ? (verdict ?? state) : state)}<h3>${heading}</h3></div>
      ${state === "open" && next_step && html`<p>${inline(next_step)}</p>`}
      <p class="line">${proofs}</p>`;
    },
  );
  const advice = `None yet. Put \`Closes #${unit.number}\` in a pull request's description to link it.`;
  return card("Pull requests", items.length === 0 ? empty(advice) : rows(items));
}
