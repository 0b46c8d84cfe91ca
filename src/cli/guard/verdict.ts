import type { Verdict } from "../../rules/guard/policy/decide.js";
import { colour } from "../output.js";

const PAINTS = { deny: colour.red, ask: colour.yellow, allow: colour.green, abstain: colour.dim };

/** A verdict as the first column of a line. */
export function verdictCell(verdict: Verdict): string {
  return PAINTS[verdict]((verdict === "abstain" ? "no opinion" : verdict).padEnd(10));
}
