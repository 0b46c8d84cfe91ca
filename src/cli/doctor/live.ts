import { type Ground, prepare } from "../../app/doctor/live/prepare.js";
import { runTrial } from "../../app/doctor/live/run.js";
import type { Assumption, LiveReport, Step } from "../../model/doctor/live.js";
import { UserError } from "../../model/user-error.js";
import { SIGNS_THAT_NEED_A_PERSON, signsOfRealWork } from "../../rules/doctor/live/real-work.js";
import { colour, EXIT, print, printable, printError, printJson } from "../output.js";
import { answerTo } from "../question.js";
import { asPerson, gitHubAddress, ownToken, refuseHostFromFile } from "./github.js";
import { printEntry } from "./print.js";

const DEFAULT_TIMEOUT_SECONDS = 600;

const LABELS: Record<(Step | Assumption)["status"], string> = {
  passed: colour.green("passed"),
  held: colour.green("held"),
  failed: colour.red("FAILED"),
  broken: colour.red("BROKEN"),
  not_tried: colour.cyan("not tried"),
};

export async function runLive(name: string, options: Record<string, unknown>): Promise<number> {
  const timeoutMs = secondsOf(options.timeout) * 1000;
  if (options.yes !== true && !process.stdin.isTTY) {
    throw new UserError(`Nobody is here to confirm. Add --yes if ${name} is a scratch repository.`);
  }
  refuseHostFromFile();
  const ground = await prepare(await asPerson(personsToken(), name));
  await confirm(ground, options.yes === true);

  const report = await runTrial(ground, {
    signal: interruption(),
    timeoutMs,
    onStart: (tag) =>
      printError(
        `Trying ${name} at ${gitHubAddress().webUrl}. All that this makes is named ${tag}.\n`,
      ),
    onStep: options.json
      ? () => undefined
      : (step) => printEntry(LABELS[step.status], step.message),
  });
  (options.json ? printJson : printLiveReport)(report);
  return report.status === "ok" ? EXIT.ok : EXIT.failed;
}

function secondsOf(given: unknown = DEFAULT_TIMEOUT_SECONDS): number {
  if (!/^[1-9]\d{0,5}$/.test(String(given))) {
    throw new UserError("--timeout must be a whole number of seconds, such as 900.");
  }
  return Number(given);
}

function personsToken(): string {
  const token = ownToken();
  // The gate takes no command from an App, or from a person who speaks through one.
  if (token === null || /^gh[su]_|[^!-~]/.test(token)) {
    throw new UserError(
      "Set GITHUB_TOKEN to a personal token of yours, not an App's, with the `repo` scope. `gh auth token` prints one.",
    );
  }
  return token;
}

async function confirm({ scratch }: Ground, isConfirmed: boolean): Promise<void> {
  const { full_name: name, default_branch: branch } = scratch;
  const signs = signsOfRealWork(scratch.usage);
  const doubt = `${name} looks like real work: it has ${signs.join(" and ")}.`;
  if (isConfirmed && signs.length >= SIGNS_THAT_NEED_A_PERSON) {
    throw new UserError(
      `${doubt} Name a scratch repository, or leave --yes out and confirm by hand.`,
    );
  }
  if (signs.length > 0) {
    printError(colour.yellow(`Warning: ${doubt} A scratch repository is better.`));
  }
  if (isConfirmed) {
    return;
  }
  printError(
    printable(
      `As you, this makes an issue, two branches, a ruleset and a pull request in ${scratch.url},\n` +
        "and runs Proofgate's workflow twice. Your other workflows that start on a push, an issue or a\n" +
        `pull request start too. It does not touch ${branch}. Afterwards only the closed pull request\n` +
        "and the runs remain.",
    ),
  );
  const answer = await answerTo(`Type ${name} to go on: `, process.stderr);
  if (answer?.toLowerCase() !== name.toLowerCase()) {
    throw new UserError("That is not its name. Nothing was done.");
  }
}

/** Later signals are ignored, so that the clean-up ends. Each of its calls has a deadline. */
function interruption(): AbortSignal {
  const asked = new AbortController();
  function stop(): void {
    printError("\nStopping, and cleaning up.");
    asked.abort();
  }
  process.on("SIGINT", stop).on("SIGTERM", stop).on("SIGHUP", stop);
  return asked.signal;
}

function printLiveReport({ status, steps, assumptions, cleanup }: LiveReport): void {
  print(colour.bold("\nWhat Proofgate assumes of GitHub"));
  const counts = (["held", "not_tried", "broken"] as const).map((outcome) => {
    const rows = assumptions.filter((row) => row.status === outcome);
    for (const { assumption, detail } of rows) {
      printEntry(LABELS[outcome], outcome === "held" ? assumption : `${assumption} (${detail})`);
    }
    return `${rows.length} ${outcome.replace("_", " ")}`;
  });

  print(colour.bold("\nClean-up"));
  for (const what of cleanup.removed) {
    printEntry(colour.green("removed"), what);
  }
  for (const what of cleanup.kept) {
    printEntry(colour.cyan("stays"), what);
  }
  for (const { what, why } of cleanup.left) {
    printEntry(colour.red("LEFT"), `Remove ${what} by hand. GitHub said: ${why}`);
  }

  const passed = steps.filter((step) => step.status === "passed").length;
  const ending = status === "interrupted" ? "Interrupted. " : "";
  print(
    colour.bold(
      `\n${ending}${passed} of ${steps.length} steps passed. Assumptions: ${counts.join(", ")}.`,
    ),
  );
  if (assumptions.some((row) => row.status === "broken")) {
    print(
      "Don't rely on the gate with this GitHub yet. Please report it, with the output of --json.",
    );
  }
}
