import { type CheckOutcome, checkBranch } from "../app/desk/check.js";
import type { Variant } from "../model/gate/facts.js";
import { counted } from "../rules/status/wording.js";
import type { RunListener } from "../runner/project.js";
import { colour, EXIT, PAINT, print, printable, printError, printJson } from "./output.js";
import { TerminalReport } from "./run-report.js";

const EXIT_CODES = { ACCEPT: EXIT.ok, DEGRADE: EXIT.degrade, REJECT: EXIT.failed };

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const outcome = await checkBranch({
    folder: process.cwd(),
    base: typeof options.base === "string" ? options.base : null,
    unitFile: typeof options.unit === "string" ? options.unit : null,
    onRun: options.json ? undefined : follow,
  });
  for (const notice of outcome.notices) {
    printError(printable(notice));
  }
  if (options.json) {
    printJson(checkDocument(outcome));
  } else {
    report(outcome);
  }
  return EXIT_CODES[outcome.decision.verdict];
}

function follow(variant: Variant): RunListener {
  if (variant === "proposed") {
    print("As this branch would define them:");
  }
  return new TerminalReport();
}

export function checkDocument({ decision, base }: CheckOutcome): object {
  const { verdict, lane, reasons, approvals_needed } = decision;
  const endpoints = decision.endpoints.map(({ endpoint_id, variant, result, reused_from }) => ({
    endpoint_id,
    variant,
    status: result?.status ?? null,
    reused: reused_from !== null,
  }));
  return { verdict, lane, reasons, base, approvals_needed, endpoints };
}

function report({ decision, base, changedFiles }: CheckOutcome): void {
  const { verdict, reasons, endpoints, lane, approvals_needed } = decision;
  for (const { endpoint_id, result } of endpoints.filter((row) => row.reused_from !== null)) {
    const note = colour.dim("reused from an earlier run on the same files");
    print(`${colour.green(result?.status)}  ${colour.bold(endpoint_id)}  ${note}`);
  }
  if (endpoints.length === 0) {
    print("No check needs to run for this change.");
  }
  print();
  const change = `${counted(changedFiles, "changed file")} against ${printable(base)}`;
  print(`${colour.bold(PAINT[verdict](verdict))}  ${change}, in the ${lane} lane`);
  for (const { code, message, next_step } of reasons) {
    print(`\n  ${message} ${colour.dim(`(${code})`)}\n  ${colour.bold("Next:")} ${next_step}`);
  }
  const needs = approvals_needed === 0 ? "none" : counted(approvals_needed, "approval");
  print(colour.dim(`\nApprovals are left aside here. As a pull request, this needs ${needs}.`));
}
