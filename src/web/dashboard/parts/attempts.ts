import { html } from "hono/html";
import type { AttemptsView } from "../../../app/views/attempts.js";
import type { Attempt } from "../../../model/agent/attempt.js";
import { dollars } from "../../../model/brakes/money.js";
import { OUTCOMES } from "../../../rules/agent/endings.js";
import { bullets, card, unlisted } from "./blocks.js";
import { pill, toneOf } from "./pill.js";
import { table } from "./table.js";
import { type Content, inline, outLink } from "./text.js";

const HEADINGS = ["Attempt", "Agent", "Outcome", "Cost"];
const VIOLATIONS_SHOWN = 5;

/** What the App found of each attempt, newest first. Nothing for a unit that no agent has run on. */
export function attemptsCard({ standing, attempts }: AttemptsView): Content {
  return (
    attempts.length > 0 &&
    card(
      "Agent attempts",
      standing && html`<p>${inline(standing.message)}</p>`,
      table("Agent attempts", HEADINGS, attempts.toReversed().map(cellsOf)),
    )
  );
}

function cellsOf(attempt: Attempt): Content[] {
  const { number, operator, run_url, agent, outcome, detail, violations, cost_usd } = attempt;
  const meaning = outcome && OUTCOMES[outcome];
  const shown = violations.slice(0, VIOLATIONS_SHOWN);
  return [
    outLink(`${number}. ${operator}`, run_url),
    agent ?? "–",
    [
      meaning ? pill(meaning.words, toneOf(meaning.status)) : pill("running"),
      detail && html`<p><small>${inline(detail)}</small></p>`,
      bullets(shown.map(({ message }) => inline(message))),
      unlisted(violations.length - shown.length),
    ],
    outcome === null || outcome === "not_started" ? "–" : dollars(cost_usd),
  ];
}
