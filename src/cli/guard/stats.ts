import { readLog } from "../../guard/state/log.js";
import { EXIT, print, printable, printJson } from "../output.js";
import { here } from "./here.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const entries = readLog(here().root).filter(({ event }) => event !== "output");
  const verdicts = {
    deny: 0,
    ask: 0,
    allow: 0,
    abstain: 0,
    ...tally(entries.map(({ verdict }) => verdict)),
  };
  const rules = tally(entries.flatMap(({ rule }) => rule ?? []));
  const tools = tally(entries.flatMap(({ tool }) => tool ?? []));
  const since = entries[0]?.time ?? null;
  if (options.json) {
    printJson({ calls: entries.length, since, verdicts, rules, tools });
    return EXIT.ok;
  }
  if (since === null) {
    print("The guard has logged no call in this work tree.");
    return EXIT.ok;
  }
  print(printable(`Calls since ${since}: ${entries.length}`));
  for (const [heading, counts] of Object.entries({
    Answers: verdicts,
    Rules: rules,
    Tools: tools,
  })) {
    print(`\n${heading}`);
    for (const [name, count] of Object.entries(counts)) {
      print(`${String(count).padStart(7)}  ${name === "abstain" ? "no opinion" : printable(name)}`);
    }
  }
  return EXIT.ok;
}

/** The commonest first. */
function tally(names: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return Object.fromEntries([...counts].sort(([, a], [, b]) => b - a));
}
