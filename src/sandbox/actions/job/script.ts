import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { interpolate } from "../workflow/expressions.js";
import type { Job, Step } from "../workflow/schema.js";
import { runProcess } from "./process.js";
import type { StepContext } from "./step-context.js";

/** With no `shell` there is no `pipefail`: only naming bash turns it on. */
const DEFAULT_SHELL = "bash -e {0}";
const SHELLS = new Map([
  ["bash", "bash --noprofile --norc -eo pipefail {0}"],
  ["sh", "sh -e {0}"],
  ["python", "python {0}"],
]);

/** A `run` step. */
export async function runScript(
  step: Step,
  defaults: Job["defaults"]["run"],
  context: StepContext,
): Promise<void> {
  const shell = step.shell ?? defaults.shell ?? DEFAULT_SHELL;
  const commandLine = SHELLS.get(shell) ?? shell;
  if (!commandLine.includes("{0}")) {
    throw new Error(`The sandbox has no shell '${shell}'. Use bash, sh, python or 'PROGRAM {0}'.`);
  }
  const script = interpolate(step.run, context.scope);
  const file = join(context.temp, `${randomUUID()}.sh`);
  await writeFile(file, script);
  context.log.write("heading", script.trim());

  const [program = "", ...args] = commandLine.split(/\s+/).map((word) => word.replace("{0}", file));
  const folder = step["working-directory"] ?? defaults["working-directory"] ?? ".";
  const cwd = resolve(context.workspace, interpolate(folder, context.scope));
  await runProcess(program, args, { ...context.process, cwd });
}
