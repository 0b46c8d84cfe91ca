import { verifyLedger } from "../../app/ledger/inspect.js";
import { colour, print, printJson } from "../output.js";
import { entriesOf, exitCodeOf, printMismatches } from "./report.js";
import { auditOptions, ledgerLines } from "./source.js";

export async function run([file]: string[], options: Record<string, unknown>): Promise<number> {
  const report = await verifyLedger(ledgerLines(file, options), auditOptions(options));
  if (options.json) {
    printJson(report);
  } else if (report.mismatches.length > 0) {
    printMismatches(report);
  } else {
    const head = options.head ? ", and the head is among them" : "";
    const checked = `${entriesOf(report.entries)}, each with its hash, link and digests${head}.`;
    print(`${colour.green("The ledger is intact:")} ${checked}`);
  }
  return exitCodeOf(report);
}
