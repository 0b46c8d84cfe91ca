import type { ObjectiveOutcome, OutcomeComparison, Reading } from "../../model/outcomes/outcome.js";

/** `+1`, `0`, `-0.35`. */
export function signed(score: number): string {
  const rounded = Number(score.toFixed(2));
  return rounded > 0 ? `+${rounded}` : String(rounded);
}

export function numberIn(reading: Reading | null): string {
  const value = reading?.value ?? null;
  return value === null ? "no number" : String(Number(value.toPrecision(12)));
}

export function resultWords({ comparison, due_at }: ObjectiveOutcome): string {
  return comparison === null
    ? `compared on ${due_at.slice(0, 10)}`
    : `${comparison.result} (${signed(comparison.score)})`;
}

/** Why a comparison is inconclusive, in plain text. Empty when it is not. */
export function causeOf({ before, after }: OutcomeComparison): string {
  const causes = [
    before === null
      ? "No run reported the number before the work."
      : before.problem && `Before: ${before.problem}`,
    after === null
      ? "No run reported between the work and the window's end."
      : after.problem && `After: ${after.problem}`,
  ];
  return causes.filter(Boolean).join(" ");
}
