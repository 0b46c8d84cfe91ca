import { ANY, nameStep } from "../../../model/glob/wildcard.js";
import { hasWildcard } from "./spelling.js";

/** Whether the shell could expand one typed name to this one. A wildcard skips a leading dot. */
export function couldName(typed: string, name: string): boolean {
  if (!hasWildcard(typed)) {
    return typed.toLowerCase() === name.toLowerCase();
  }
  if (name.startsWith(".") && !typed.startsWith(".")) {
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
  if (!known.slice(0, shared).every((name, index) => couldName(typed[index] ?? "", name))) {
    return null;
  }
  return typed.length < known.length ? "holds" : "within";
}
