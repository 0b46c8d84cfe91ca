import { loadGrounds } from "../../guard/policy/load.js";
import { parsePolicyFile } from "../../guard/policy/parse.js";
import { decide } from "../../rules/guard/policy/decide.js";
import { colour, EXIT, print, printable, printJson } from "../output.js";
import { here } from "./here.js";
import { verdictCell } from "./verdict.js";

export async function run([command]: string[], options: Record<string, unknown>): Promise<number> {
  const grounds = loadGrounds(here(), "claude", { build: null, parse: parsePolicyFile });
  const decision = decide({ tool: "Bash", input: { command } }, grounds);
  const { mode, reviewer } = grounds.policy;
  if (options.json) {
    printJson({ ...decision, mode });
    return EXIT.ok;
  }
  for (const { verdict, text, rule } of decision.parts) {
    const note = rule === null ? "" : colour.dim(`  [${printable(rule)}]`);
    print(`  ${verdictCell(verdict)}  ${printable(text)}${note}`);
  }
  print();
  const why =
    decision.rule === null ? "No rule matches it all." : `${decision.rule}: ${decision.reason}`;
  print(`${verdictCell(decision.verdict)}  ${printable(why)}`);
  if (decision.rule === null && reviewer !== null) {
    print("The reviewer would be shown it.");
  }
  if (mode !== "active") {
    print(`The guard is in ${mode} mode, so it would stop nothing.`);
  }
  return EXIT.ok;
}
