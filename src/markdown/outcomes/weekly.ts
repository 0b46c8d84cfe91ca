import {
  NO_PROOF_OF_CAUSE,
  type ObjectiveOutcome,
  type UnitOutcome,
} from "../../model/outcomes/outcome.js";
import { bullets } from "../gate/inline.js";
import { code } from "../text.js";
import { numberIn, signed } from "./words.js";

const UNITS_SHOWN = 20;
const OBJECTIVES_SHOWN = 5;

/** The body of the weekly review's section. Empty when no unit was scored. */
export function weeklyOutcomes(outcomes: readonly UnitOutcome[]): string {
  const lines = outcomes.flatMap(({ unit, score, objectives }) => {
    const moves = objectives.slice(0, OBJECTIVES_SHOWN).flatMap(movement);
    return score === null ? [] : [`#${unit} scored **${signed(score)}** · ${moves.join(" · ")}`];
  });
  const list = bullets(lines, UNITS_SHOWN);
  return list && `${list}\n\n${NO_PROOF_OF_CAUSE}`;
}

function movement({ objective, comparison }: ObjectiveOutcome): string[] {
  if (comparison === null) {
    return [];
  }
  const { result, before, after } = comparison;
  return [`${code(objective.id)} ${result} (${numberIn(before)} → ${numberIn(after)})`];
}
