import {
  NO_PROOF_OF_CAUSE,
  type ObjectiveOutcome,
  type Reading,
  type UnitOutcome,
} from "../../model/outcomes/outcome.js";
import { clip, code, link, table, text } from "../text.js";
import { causeOf, numberIn, resultWords, signed } from "./words.js";

const CAUSE_CHARACTERS = 400;

/** For a unit that is still open. */
export function aimsLine(objectiveIds: readonly string[]): string {
  return `**Should move:** ${objectiveIds.map(code).join(", ")}. The numbers are compared after this unit is done.`;
}

export function outcomeCard({ score, objectives }: UnitOutcome): string {
  if (objectives.every(({ comparison }) => comparison === null)) {
    const waits = objectives.map((each) => `${code(each.objective.id)} is ${resultWords(each)}`);
    return `**Outcome:** ${waits.join(", ")}.`;
  }
  const headline =
    score === null ? "**Outcome so far.**" : `**Outcome: ${signed(score)}**, the weighted score.`;
  const causes = objectives.flatMap(({ objective, comparison }) => {
    const cause = comparison && clip(causeOf(comparison), CAUSE_CHARACTERS);
    return cause ? [`- ${code(objective.id)}: ${text(cause)}`] : [];
  });
  return [
    `${headline} ${NO_PROOF_OF_CAUSE}`,
    table(["Objective", "Weight", "Before", "After", "Result"], objectives.map(rowOf)),
    causes.join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function rowOf(outcome: ObjectiveOutcome): string[] {
  const { objective, comparison } = outcome;
  const numbers = comparison ? [comparison.before, comparison.after].map(numberCell) : ["", ""];
  const name = `${code(objective.id)} should ${objective.direction}`;
  return [name, String(objective.weight), ...numbers, resultWords(outcome)];
}

function numberCell(reading: Reading | null): string {
  return link(numberIn(reading), reading?.run_url ?? "");
}
