import { UserError } from "../model/user-error.js";
import { repositoryOption } from "./doctor/github.js";
import { printReport } from "./doctor/print.js";
import { EXIT, printJson } from "./output.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const scratch = repositoryOption("--live", options.live);
  if (scratch !== null) {
    refuse(
      options,
      ["url", "token", "repo"],
      "does not go with --live, which talks only to GitHub, with GITHUB_TOKEN",
    );
    const { runLive } = await import("./doctor/live.js");
    return runLive(scratch, options);
  }
  refuse(options, ["yes", "timeout"], "goes only with --live");
  const { examine } = await import("./doctor/examine.js");
  const report = await examine(options);
  (options.json ? printJson : printReport)(report);
  return report.status === "failed" ? EXIT.failed : EXIT.ok;
}

function refuse(options: Record<string, unknown>, names: string[], why: string): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given !== undefined) {
    throw new UserError(`--${given} ${why}.`);
  }
}
