import { setTimeout as sleep } from "node:timers/promises";
import { newestCheck, type SeenCheck } from "../../../github/doctor/live/read.js";
import type { Commit, Thread } from "../../../github/doctor/live/write.js";
import type { Observations } from "../../../model/doctor/live.js";
import { UserError } from "../../../model/user-error.js";
import type { Ground } from "./prepare.js";

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 4_000;
/** The App answers a webhook in seconds. Only a workflow run may take minutes. */
const LONGEST_REACTION_MS = 90_000;

/** All that a trial makes has its tag in the name, by which it is found again. */
export interface Names {
  tag: string;
  unit: string;
  pull: string;
  base: string;
  head: string;
  check: string;
}

export interface Trial extends Ground {
  names: Names;
  signal: AbortSignal;
  timeoutMs: number;
  seen: Observations;
  /** Each is noted before it is asked for, since a call that fails may have taken effect. */
  begun: Set<"unit" | "branches" | "pull" | "ruleset">;
  unit: Thread | null;
  pull: Thread | null;
  /** Those of the pull request's branch, oldest first. */
  heads: Commit[];
  /** The comment that made the check pass, if one had to. */
  pass: { command: string; remove(): Promise<unknown> } | null;
}

export function headOf({ heads, tip }: Trial): Commit {
  return heads.at(-1) ?? tip;
}

export function pullNumber({ pull }: Trial): number {
  if (pull === null) {
    throw new TypeError("The trial's pull request is not open yet.");
  }
  return pull.number;
}

export function checkOf(trial: Trial): Promise<SeenCheck | null> {
  return newestCheck(trial.api, headOf(trial).sha, trial.names.check);
}

/** Asks until the answer is not null, ever less often. Null when the time is up. */
export async function poll<Found>(
  { signal, timeoutMs }: Trial,
  waitsFor: "app" | "run",
  probe: () => Promise<Found | null>,
): Promise<Found | null> {
  const end =
    Date.now() + (waitsFor === "run" ? timeoutMs : Math.min(timeoutMs, LONGEST_REACTION_MS));
  for (let pauseMs = FIRST_PAUSE_MS; ; pauseMs = Math.min(pauseMs * 1.3, LONGEST_PAUSE_MS)) {
    const found = await probe();
    if (found !== null || Date.now() >= end) {
      return found;
    }
    await sleep(pauseMs, undefined, { signal });
  }
}

export async function awaitApp<Found>(
  trial: Trial,
  what: string,
  probe: () => Promise<Found | null>,
): Promise<Found> {
  const found = await poll(trial, "app", probe);
  if (found === null) {
    throw new UserError(
      `The App did not ${what} in time. See that it is installed here and running: \`proofgate doctor --repo ${trial.scratch.full_name}\` finds the cause.`,
    );
  }
  return found;
}

export function awaitCheck(
  trial: Trial,
  what: string,
  isIt: (check: SeenCheck) => boolean,
): Promise<SeenCheck> {
  return awaitApp(trial, what, async () => {
    const check = await checkOf(trial);
    return check !== null && isIt(check) ? check : null;
  });
}
