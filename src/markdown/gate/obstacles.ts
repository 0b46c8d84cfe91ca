import { value } from "./inline.js";

/* Next steps for a change that is accepted, and still can't merge. */

export function twinStep(number: number): string {
  return `Close #${number}, or do what its comment asks: it has the same commit and base, so the two share one check.`;
}

export function mergeRefusedStep(reason: string): string {
  return `Merge it yourself. GitHub refused the automatic merge: ${value(reason)}.`;
}
