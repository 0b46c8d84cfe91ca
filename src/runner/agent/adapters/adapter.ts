import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { AgentEnding } from "../../../model/agent/handback.js";
import type { AgentTask } from "../../../model/agent/task.js";

/** What an agent's output has told so far. */
export interface Report {
  /** Null until the CLI says how it ended. */
  ending: AgentEnding | null;
  error: string | null;
  lastMessage: string | null;
  costUsd: number | null;
  turns: number | null;
  /** Calls that were carried out, and so must have passed the guard. */
  toolsRan: number;
}

export interface Launch {
  task: AgentTask;
  /** A private folder outside the checkout. */
  folder: string;
  /** The guard's path, quoted for a shell. */
  guard: string;
  env: NodeJS.ProcessEnv;
}

/** How one coding agent's CLI is run headless. It reads its brief on standard input. */
export interface Adapter {
  /** The variables that may hold its key. It needs one of them. */
  keys: readonly string[];
  /** For a CLI that has no turn cap of its own. */
  needsStopping?: boolean;
  exitCodes?: Record<number, AgentEnding>;
  /** For a CLI that would act on marks in its prompt: the brief, so that it is only text. */
  asText?(brief: string): string;
  /** Writes its settings, and gives its arguments and the variables to add or remove. */
  prepare(launch: Launch): { args: string[]; env: NodeJS.ProcessEnv };
  /** Takes one line of its output into the report, and gives the text to log for it. */
  hear(event: unknown, report: Report): string;
}

export function writeSettings(path: string, settings: object): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(settings, null, 2));
  return path;
}

export function toolLine(tool: string, input: unknown): string {
  return `\n> ${tool} ${JSON.stringify(input) ?? ""}\n`;
}
