import { simulateLedger } from "../../app/ledger/inspect.js";
import { describeConfigError } from "../../model/config/error.js";
import type { Config } from "../../model/config/schema.js";
import { UserError } from "../../model/user-error.js";
import {
  type Difference,
  describeDifference,
  type Simulation,
} from "../../rules/ledger/simulate.js";
import { counted } from "../../rules/status/wording.js";
import { readConfigFile } from "../../runner/local-config.js";
import { colour, print, printable, printError, printJson } from "../output.js";
import { exitCodeOf, printMismatches } from "./report.js";
import { auditOptions, ledgerLines } from "./source.js";

/** The newest of each list. */
const MOST_SHOWN = 25;

export async function run(args: string[], options: Record<string, unknown>): Promise<number> {
  const [configFile = "", file] = args;
  const config = await readDraft(configFile);
  const report = await simulateLedger(ledgerLines(file, options), config, auditOptions(options));
  if (options.json) {
    printJson(report);
  } else {
    printSimulation(configFile, report);
    printMismatches(report);
  }
  return exitCodeOf(report);
}

async function readDraft(file: string): Promise<Config> {
  const result = await readConfigFile(file, file);
  if (!result.valid) {
    throw new UserError(result.errors.map(describeConfigError).join("\n"));
  }
  for (const note of result.advice.filter(({ path }) => path === "_extends")) {
    printError(printable(describeConfigError(note)));
  }
  return result.config;
}

function printSimulation(file: string, { decisions, changed, undetermined }: Simulation): void {
  printDifferences("Would change", changed);
  printDifferences("The recorded facts can't tell", undetermined);
  const tried = `${counted(decisions, "decision")} on pull requests`;
  const untold = undetermined.length > 0 ? `, and might change ${undetermined.length}` : "";
  print(printable(`Of ${tried}, ${file} would change ${changed.length || "none"}${untold}.`));
}

function printDifferences(heading: string, differences: readonly Difference[]): void {
  if (differences.length === 0) {
    return;
  }
  print(colour.bold(heading));
  if (differences.length > MOST_SHOWN) {
    print(`  … ${differences.length - MOST_SHOWN} earlier ones, which --json lists`);
  }
  for (const difference of differences.slice(-MOST_SHOWN)) {
    const { pull, title, sequence, before, after } = difference;
    const verdicts = `${before.verdict} → ${after.verdict ?? "unknown"}`;
    print(printable(`  #${pull} ${title} (entry ${sequence}): ${verdicts}`));
    print(colour.dim(printable(`    ${describeDifference(difference)}`)));
  }
  print();
}
