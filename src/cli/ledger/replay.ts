import { replayLedger } from "../../app/ledger/inspect.js";
import { colour, print, printJson } from "../output.js";
import { entriesOf, exitCodeOf, printMismatches } from "./report.js";
import { auditOptions, ledgerLines } from "./source.js";

export async function run([file]: string[], options: Record<string, unknown>): Promise<number> {
  const { decisions, ...report } = await replayLedger(
    ledgerLines(file, options),
    auditOptions(options),
  );
  if (options.json) {
    printJson(report);
  } else if (report.mismatches.length > 0) {
    printMismatches(report);
  } else {
    const checked = `${entriesOf(report.entries)} intact, ${decisions} decided again with the same result.`;
    print(`${colour.green("The ledger replays:")} ${checked}`);
  }
  return exitCodeOf(report);
}
