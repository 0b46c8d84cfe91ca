import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ChainLink } from "../../model/agent/task.js";
import type { Execution } from "../../model/observation.js";
import { runCommand, shellLine } from "../process/command.js";
import { startTimebox } from "../process/timebox.js";
import type { Adapter, Report } from "./adapters/adapter.js";
import { adapterOf } from "./chain.js";
import { isOverTurns } from "./ending.js";
import { agentEnvironment } from "./keys.js";
import { readCost, readTail } from "./leavings.js";
import type { Job, Site } from "./site.js";
import { Transcript } from "./transcript.js";

/** One agent's run, with every process that it started ended. */
export interface Session {
  adapter: Adapter | null;
  execution: Execution;
  report: Report;
  /** The end of its standard error, not yet redacted. */
  errors: string;
}

interface Command {
  line: string;
  env: NodeJS.ProcessEnv;
}

export async function runSession(link: ChainLink, job: Job, site: Site): Promise<Session> {
  const { task, workspace, log } = job;
  const folder = mkdtempSync(join(workspace.scratch, "agent-"));
  const [errorFile, costFile] = [join(folder, "errors"), join(folder, "cost")];
  const adapter = adapterOf(link);
  const { line, env } =
    adapter === null
      ? ownCommand(link.command ?? "", job, site, costFile)
      : builtInCommand(link.name, adapter, job, { ...site, folder });

  const transcript = new Transcript(adapter, log);
  const { report } = transcript;
  const turnCap = new AbortController();
  const stop = AbortSignal.any([workspace.signal, turnCap.signal]);
  const timebox = startTimebox(task.timebox_minutes, stop);
  const onOutput = (chunk: Buffer): void => {
    transcript.write(chunk);
    if (isOverTurns(task, adapter, report)) {
      turnCap.abort();
    }
  };
  log.note(`Running ${link.name}.`);
  // Standard error is kept apart, so that it can't break into a line of JSON or an answer.
  const ran = await runCommand(`exec 2>${shellLine([errorFile])}\n${line}`, {
    cwd: site.root,
    env,
    scratch: folder,
    timebox,
    onOutput,
  }).finally(timebox.clear);
  if (adapter !== null) {
    // Interrupted rather than killed, a CLI still reports what it spent.
    await ran.interrupt();
  }
  await ran.end();
  transcript.endLine();

  const errors = readTail(errorFile);
  if (errors.length > 0) {
    log.note("Its standard error:");
    log.write(errors);
  }
  report.costUsd ??= readCost(costFile);
  return { adapter, execution: ran.execution, report, errors: errors.toString("utf8") };
}

/** It gets every key, since nothing says which is its own. */
function ownCommand(line: string, job: Job, site: Site, costFile: string): Command {
  const { task, workspace, keys } = job;
  const everyKey = keys.map(({ variable }) => variable);
  const env = {
    ...agentEnvironment(workspace.env, keys, everyKey),
    PROOFGATE_BRIEF: site.briefFile,
    PROOFGATE_COST: costFile,
    PROOFGATE_GUARD: site.guard,
    PROOFGATE_OPERATOR: task.operator,
    PROOFGATE_UNIT: String(task.unit),
    PROOFGATE_MAX_TURNS: String(task.max_turns),
    PROOFGATE_MAX_USD: task.max_usd?.toString(),
    PROOFGATE_UNATTENDED: "1",
  };
  return { line, env };
}

function builtInCommand(
  program: string,
  adapter: Adapter,
  { task, workspace, keys }: Job,
  { folder, guard, briefFile }: Site & { folder: string },
): Command {
  const env = agentEnvironment(workspace.env, keys, adapter.keys);
  const prepared = adapter.prepare({ task, folder, guard: shellLine([guard]), env });
  const brief = readFileSync(briefFile, "utf8");
  const prompt = join(folder, "prompt.md");
  writeFileSync(prompt, adapter.asText?.(brief) ?? brief);
  return {
    line: `exec ${shellLine([program, ...prepared.args])} <${shellLine([prompt])}`,
    env: { ...env, ...prepared.env },
  };
}
