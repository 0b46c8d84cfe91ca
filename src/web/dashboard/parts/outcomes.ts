import { html } from "hono/html";
import { causeOf, numberIn, resultWords, signed } from "../../../markdown/outcomes/words.js";
import {
  NO_PROOF_OF_CAUSE,
  type ObjectiveOutcome,
  type Reading,
  type UnitOutcome,
} from "../../../model/outcomes/outcome.js";
import type { Html } from "../../page.js";
import { pathIn } from "../paths.js";
import { card, rows } from "./blocks.js";
import { pill, type Tone } from "./pill.js";
import { table } from "./table.js";
import { type Content, code, link } from "./text.js";

const HEADINGS = ["Objective", "Weight", "Before", "After", "Result"];
const TONES: Record<string, Tone> = { improved: "good", regressed: "bad", inconclusive: "warn" };

/** Nothing where there is no outcome. */
export function outcomesCard(repository: string, outcomes: readonly UnitOutcome[]): Content {
  return (
    outcomes.length > 0 &&
    card(
      outcomes.length === 1 ? "Outcome" : "Outcomes",
      rows(outcomes.map((outcome) => outcomeItem(repository, outcome))),
      html`<p class="muted">${NO_PROOF_OF_CAUSE}</p>`,
    )
  );
}

function outcomeItem(repository: string, { unit, score, objectives }: UnitOutcome): Html {
  const standing = score === null ? "waits for its window" : `scored ${signed(score)}`;
  const cells = objectives.map((outcome) => cellsOf(repository, outcome));
  return html`<h3>${link(`#${unit} ${standing}`, pathIn(repository, "units", unit))}</h3>
    ${table(`Objectives of #${unit}`, HEADINGS, cells)}`;
}

function cellsOf(repository: string, outcome: ObjectiveOutcome): Content[] {
  const { objective, comparison } = outcome;
  const number = (reading: Reading | null): Content =>
    reading === null
      ? numberIn(reading)
      : link(numberIn(reading), pathIn(repository, "runs", reading.run_id));
  const cause = comparison && causeOf(comparison);
  return [
    [code(objective.id), ` should ${objective.direction}`],
    objective.weight,
    ...(comparison ? [comparison.before, comparison.after].map(number) : ["–", "–"]),
    [
      pill(resultWords(outcome), TONES[comparison?.result ?? ""] ?? "plain"),
      cause && html`<p><small>${cause}</small></p>`,
    ],
  ];
}
