import { surroundingsAt } from "../../guard/surroundings.js";
import type { Surroundings } from "../../rules/guard/effects.js";

/** The work tree that the command was typed in, found as the hook finds it. */
export function here(): Surroundings {
  return surroundingsAt(process.cwd(), null, process.env);
}
