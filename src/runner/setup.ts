import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MINUTE_MS } from "../model/config/duration.js";
import type { Endpoint } from "../model/config/endpoint.js";
import type { Execution } from "../model/observation.js";
import { messageOf } from "../model/user-error.js";
import { timeSpan } from "../rules/status/wording.js";
import type { Obstacle } from "./check.js";
import { CheckLog } from "./log/check-log.js";
import { type RanCommand, runCommand } from "./process/command.js";
import { startTimebox } from "./process/timebox.js";
import type { Workspace } from "./workspace.js";

/** Installing takes its time however quick the checks are. A longer timebox of theirs raises it. */
const SETUP_MINUTES = 15;

export interface Setup {
  failure: Obstacle | null;
  /** Ends what `setup` left running, such as a server for the checks. */
  end(): Promise<void>;
}

/** Runs a project's `setup`, with the pins of all its endpoints in place. */
export async function runSetup(
  command: string,
  endpoints: Endpoint[],
  workspace: Workspace,
  onText: (text: string) => void,
): Promise<Setup> {
  const { root, env, scratch, secrets, logBytes } = workspace;
  const minutes = Math.max(SETUP_MINUTES, ...endpoints.map((one) => one.timebox_minutes));
  const timebox = startTimebox(minutes, workspace.signal);
  const file = join(scratch, "setup.log");
  const log = new CheckLog({ file, limitBytes: logBytes, secrets, onText });
  const onOutput = (chunk: Buffer): void => log.write(chunk);
  let ran: RanCommand | null = null;
  let problem: string | null;
  try {
    ran = await workspace.withPins(
      endpoints.map(({ pin }) => pin),
      () => runCommand(command, { cwd: root, env, scratch, timebox, onOutput }),
    );
    problem = problemOf(ran.execution, minutes);
  } catch (error) {
    problem = messageOf(error);
  }
  timebox.clear();
  const end = async (): Promise<void> => ran?.end();
  if (problem !== null) {
    await end();
  }
  log.close();
  return { failure: problem === null ? null : { problem, log: readFileSync(file) }, end };
}

function problemOf({ ending, exit_code, signal }: Execution, minutes: number): string | null {
  if (ending === "timed_out") {
    return `The project's setup was stopped after ${timeSpan(minutes * MINUTE_MS)}, so the check did not run.`;
  }
  if (ending === "interrupted") {
    return "The run was interrupted during the project's setup.";
  }
  const cause = signal ?? `exit code ${exit_code}`;
  return exit_code === 0
    ? null
    : `The project's setup failed (${cause}), so the check did not run.`;
}
