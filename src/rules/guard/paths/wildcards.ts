import { ANY, nameStep } from "../../../model/glob/wildcard.js";
import { UNKNOWN } from "../marks.js";
import { hasWildcard } from "./spelling.js";

const LONGEST_NAME = 255;

/** Whether the shell could expand one typed name to this one. A wildcard skips a leading dot. */
export function couldName(typed: string, name: string): boolean {
  if (!hasWildcard(typed)) {
    return typed.toLowerCase() === name.toLowerCase();
  }
  if (typed.length > LONGEST_NAME || (name.startsWith(".") && !typed.startsWith("."))) {
    return false;
  }
  const step = nameStep(typed);
  return step === ANY || step(name);
}

/** How a typed path stands to a known one, each as its names. */
export function relation(
  typed: readonly string[],
  known: readonly string[],
): "holds" | "within" | null {
  const shared = Math.min(typed.length, known.length);
  // Below a folder that is named, a name that is not known could be any of its own.
  const fits = (name: string, index: number): boolean =>
    (index > 0 && typed[index] === UNKNOWN) || couldName(typed[index] ?? "", name);
  if (!known.slice(0, shared).every(fits)) {
    return null;
  }
  return typed.length < known.length ? "holds" : "within";
}
