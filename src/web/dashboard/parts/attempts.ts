import { html } from "hono/html";
import type { AttemptsView } from "../../../app/views/attempts.js";
import { type Attempt, counts } from "../../../model/agent/attempt.js";
import { dollars } from "../../../model/brakes/money.js";
import { OUTCOMES } from "../../../rules/agent/endings.js";
import type { Html } from "../../page.js";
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
  const { number, operator, run_url, agent, detail, violations } = attempt;
  const shown = violations.slice(0, VIOLATIONS_SHOWN);
  return [
    outLink(`${number}. ${operator}`, run_url),
    agent ?? "–",
    [
      outcomePill(attempt),
      detail && html`<p><small>${inline(detail)}</small></p>`,
      bullets(shown.map(({ message }) => inline(message))),
      unlisted(violations.length - shown.length),
    ],
    costOf(attempt),
  ];
}

/** An attempt in which the agent had no chance is neither good nor bad. */
export function outcomePill({ outcome }: Pick<Attempt, "outcome">): Html {
  if (outcome === null) {
    return pill("running");
  }
  const { words, status } = OUTCOMES[outcome];
  return pill(words, counts({ outcome }) ? toneOf(status) : "plain");
}

export function costOf({ outcome, cost_usd }: Pick<Attempt, "outcome" | "cost_usd">): string {
  return outcome === null || outcome === "not_started" ? "–" : dollars(cost_usd);
}
