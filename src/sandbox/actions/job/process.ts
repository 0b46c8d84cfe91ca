import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { processTree, signalAll } from "./process-tree.js";

/** How long an interrupted process may tidy up, and a background process may hold the pipes. */
const GRACE_MS = 2000;
const MAX_LINE_CHARACTERS = 64 * 1024;

export interface ProcessOptions {
  cwd: string;
  env: Record<string, string>;
  signal: AbortSignal;
  onLine(line: string): void;
}

/** Runs a program to its end, and throws unless it succeeds. An abort ends its whole tree. */
export async function runProcess(
  program: string,
  args: string[],
  { cwd, env, signal, onLine }: ProcessOptions,
): Promise<void> {
  signal.throwIfAborted();
  const child = spawn(program, args, {
    cwd,
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const group = child.pid;
  if (group === undefined) {
    const [error] = await once(child, "error");
    throw new Error(`Could not start '${program}' in '${cwd}': ${error.code}`);
  }
  const exited = once(child, "exit");
  const drained = Promise.all([readLines(child.stdout, onLine), readLines(child.stderr, onLine)]);

  let ending: Promise<void> | undefined;
  const end = (): void => {
    ending = endTree(group, exited);
  };
  signal.addEventListener("abort", end);
  const [code, exitSignal] = await exited;
  signal.removeEventListener("abort", end);
  await ending;
  await withinGrace(drained);
  child.stdout.destroy();
  child.stderr.destroy();

  signal.throwIfAborted();
  if (code !== 0) {
    throw new Error(`Process completed with exit code ${code ?? exitSignal}.`);
  }
}

async function endTree(group: number, exited: Promise<unknown>): Promise<void> {
  // Listed first: once a parent is gone, nothing leads to its children.
  const tree = processTree(group);
  signalAll([-group], "SIGINT");
  await withinGrace(exited);
  signalAll([...tree, ...processTree(group)], "SIGKILL");
}

function withinGrace(work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, sleep(GRACE_MS, null, { ref: false })]);
}

function readLines(stream: Readable, onLine: (line: string) => void): Promise<void> {
  let rest = "";
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = (rest + chunk).split(/\r?\n/);
    rest = (lines.pop() ?? "").slice(0, MAX_LINE_CHARACTERS);
    lines.forEach((line) => {
      onLine(line);
    });
  });
  return new Promise((resolve) => {
    stream.on("close", () => {
      if (rest !== "") {
        onLine(rest);
      }
      resolve();
    });
  });
}
