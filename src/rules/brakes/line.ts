import type { AdmissionFacts, Rival } from "../../model/brakes/admission.js";
import { extend, footprintOf, mayOverlap } from "../frontier/waves.js";

/**
 * Those ahead in line that no scope holds back, and that so take the next slots. One that a scope
 * does hold back keeps only its files, so that it is neither starved nor a block to the rest.
 */
export function firstInLine({ charges, ahead }: AdmissionFacts): Rival[] {
  const taken = footprintOf(charges.flatMap(({ globs }) => globs));
  return ahead.filter(({ globs }) => {
    const footprint = footprintOf(globs);
    const isFree = !mayOverlap(footprint, taken);
    extend(taken, footprint);
    return isFree;
  });
}

/** The last to go before the candidate, so that its card changes once and not at every start. */
export function overlappingUnit({ candidate, charges, ahead }: AdmissionFacts): number | null {
  const footprint = footprintOf(candidate.globs);
  const rival = [...charges, ...ahead].findLast(
    ({ unit, globs }) => unit !== candidate.unit && mayOverlap(footprint, footprintOf(globs)),
  );
  return rival?.unit ?? null;
}
