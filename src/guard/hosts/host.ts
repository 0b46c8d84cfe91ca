import type { Verdict } from "../../rules/guard/policy/decide.js";

export const HOST_NAMES = ["claude", "gemini", "copilot", "cursor", "codex"] as const;
export type HostName = (typeof HOST_NAMES)[number];

export type Moment = "tool" | "output" | "prompt" | "start" | "stop";

/** The JSON to print. Null prints nothing. */
export type Reply = object | null;

/** How one coding agent is spoken to. */
export interface Host {
  /** Its name for each event that the guard answers. */
  events: Partial<Record<Moment, string>>;
  /** The variable that names the folder in which the session started. */
  projectVariable: string | null;
  canAsk(event: string): boolean;
  tool(verdict: Verdict, reason: string | null): Reply;
  /** `refusal` is null for a prompt that may go on. */
  prompt(refusal: string | null): Reply;
  /** Puts redacted output in the place of a tool's own. */
  output(redacted: unknown, tool: string): Reply;
  start(brief: string): Reply;
  stop(reminder: string): Reply;
}

export function isHostName(name: unknown): name is HostName {
  return HOST_NAMES.some((each) => each === name);
}
