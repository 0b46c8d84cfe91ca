import { mkdir, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { RUNS_FOLDER } from "../model/config/paths.js";
import type { Plan } from "../model/plan.js";
import { messageOf, UserError } from "../model/user-error.js";
import { STATE_FOLDER } from "./artifacts/find.js";
import { untilInterrupted } from "./process/timebox.js";
import type { RunListener } from "./project.js";
import { type RunOutcome, runPlan } from "./run.js";

export interface LocalRunOptions {
  /** The user's checkout, which keeps the evidence. */
  root: string;
  /** Where the checks run: `root`, or a copy of it when the plan restores pinned files. */
  work: string;
  listener?: RunListener;
}

/** Runs a plan at a desk, into .proofgate/runs/<run_id>/. */
export async function runLocally(plan: Plan, options: LocalRunOptions): Promise<RunOutcome> {
  const { root, work, listener } = options;
  await makeStateFolder(root);
  const outcome = await untilInterrupted((signal) =>
    runPlan(plan, {
      work,
      trusted: root,
      output: join(root, RUNS_FOLDER, plan.run_id),
      repository: basename(root),
      attempt: 1,
      env: process.env,
      signal,
      listener,
    }),
  );
  // A check may have cleaned the folder away.
  await makeStateFolder(root);
  return outcome;
}

async function makeStateFolder(root: string): Promise<void> {
  const folder = join(root, STATE_FOLDER);
  try {
    await mkdir(join(root, RUNS_FOLDER), { recursive: true });
    await writeFile(join(folder, ".gitignore"), "*\n");
  } catch (error) {
    throw new UserError(`Evidence is kept in ${folder}; make it writable (${messageOf(error)}).`);
  }
}
