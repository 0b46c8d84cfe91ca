import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { closeSync, constants, openSync, realpathSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import type { Execution } from "../../model/observation.js";
import { messageOf, UserError } from "../../model/user-error.js";
import type { Timebox } from "./timebox.js";
import { TRACE_DESCRIPTOR, trackTree } from "./tree.js";

const BASH_OPTIONS = ["--noprofile", "--norc", "-eo", "pipefail", "-c"];

/** How long to wait for output that a process which can't be ended (sudo) holds open. */
const DRAIN_MS = 5_000;
const INTERRUPT_MS = 3_000;

export interface CommandOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** A private folder that outlasts the command. */
  scratch: string;
  timebox: Timebox;
  onOutput(chunk: Buffer): void;
}

export interface RanCommand {
  execution: Execution;
  /** Gives a command that still runs Ctrl-C, and a moment to end by itself. */
  interrupt(): Promise<void>;
  /** Ends whatever the command left running, and waits for the last of its output. */
  end(): Promise<void>;
}

interface Started {
  child: ChildProcess;
  outputs: Readable[];
  pipe: string | null;
}

/** Resolves when the shell exits or its timebox passes. The caller must call `end`. */
export async function runCommand(command: string, options: CommandOptions): Promise<RanCommand> {
  const { timebox } = options;
  const variable = `PROOFGATE_PROCESS_${randomBytes(8).toString("hex").toUpperCase()}`;
  const { child, outputs, pipe } = startShell(command, variable, options);
  if (child.pid === undefined) {
    const [error] = await once(child, "error");
    await drain(outputs.map((output) => output.resume()));
    throw new UserError(`Checks need bash, which could not be started (${messageOf(error)}).`);
  }
  const endTree = trackTree({ pid: child.pid, variable, pipe });
  for (const output of outputs) {
    output.on("data", options.onOutput);
  }
  const exited = await once(child, "exit", { signal: timebox.signal }).then(
    () => true,
    () => false,
  );
  const execution: Execution = {
    ending: exited ? "finished" : timebox.ending(),
    exit_code: child.exitCode,
    signal: child.signalCode,
    http: null,
    problem: null,
  };
  return {
    execution,
    interrupt: (): Promise<void> => interrupt(child),
    end: (): Promise<void> => endTree().then(() => drain(outputs)),
  };
}

/** Words as a line of shell that means just those words. */
export function shellLine(words: readonly string[]): string {
  return words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}

async function interrupt(child: ChildProcess): Promise<void> {
  if (child.kill("SIGINT")) {
    await once(child, "exit", { signal: AbortSignal.timeout(INTERRUPT_MS) }).catch(() => undefined);
  }
}

function startShell(command: string, variable: string, options: CommandOptions): Started {
  const args = [...BASH_OPTIONS, command];
  const env = { ...options.env, [variable]: "1" };
  const settings = { cwd: options.cwd, env, detached: process.platform !== "win32" };
  if (process.platform !== "linux") {
    const child = spawn("bash", args, { ...settings, stdio: ["ignore", "pipe", "pipe"] });
    return { child, outputs: [child.stdout, child.stderr], pipe: null };
  }
  // Node's own pipes are sockets, on which Linux refuses `> /dev/stderr`. One real pipe for both
  // streams also keeps their lines in order.
  const pipe = join(realpathSync(options.scratch), variable);
  execFileSync("mkfifo", [pipe]);
  const reader = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(pipe, constants.O_WRONLY);
  const stdio = Array.from({ length: TRACE_DESCRIPTOR + 1 }, (_, descriptor) =>
    [1, 2, TRACE_DESCRIPTOR].includes(descriptor) ? writer : "ignore",
  );
  try {
    const child = spawn("bash", args, { ...settings, stdio });
    return { child, outputs: [new Socket({ fd: reader, writable: false })], pipe };
  } finally {
    closeSync(writer);
  }
}

async function drain(outputs: Readable[]): Promise<void> {
  const signal = AbortSignal.timeout(DRAIN_MS);
  await Promise.allSettled(outputs.map((output) => finished(output, { signal, writable: false })));
  for (const output of outputs) {
    output.destroy();
  }
}
