import { loadGrounds } from "../../guard/policy/load.js";
import { parsePolicyFile } from "../../guard/policy/parse.js";
import { readLog } from "../../guard/state/log.js";
import { matchesCommand } from "../../rules/guard/policy/match.js";
import { suggestRules } from "../../rules/guard/policy/suggest.js";
import { EXIT, print, printJson } from "../output.js";
import { here } from "./here.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const { policy, where } = loadGrounds(here(), "claude", { build: null, parse: parsePolicyFile });
  const written = [...policy.allow, ...policy.ask, ...policy.deny];
  const suggestions = suggestRules(readLog(where.root)).filter(
    ({ example }) => !written.some((rule) => matchesCommand(rule, example)),
  );
  if (options.json) {
    printJson({ suggestions });
  } else if (suggestions.length === 0) {
    print("Nothing to suggest: no command that lacks a rule has come twice.");
  } else {
    print("# Read each one, and add those that you trust to the configuration.\nguard:\n  allow:");
    for (const { rule, count } of suggestions) {
      print(`    - "${rule}"  # ${count} calls`);
    }
  }
  return EXIT.ok;
}
