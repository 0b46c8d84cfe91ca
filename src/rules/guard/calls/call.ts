import type { Part } from "../effects.js";

/** One use of a tool, under the name and with the input that its host gave. */
export interface ToolCall {
  tool: string;
  input: Record<string, unknown>;
}

/** What a call would do, in terms that are the same on every host. */
export interface Reading {
  /** Claude Code's names for the tool, which are those that rules use. */
  names: string[];
  /** The line of shell that it runs. */
  command: string | null;
  /** A file tool has one part, with no words. */
  parts: Part[];
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The text under any of these keys, whether each holds one string or a list. */
export function textsAt(input: Record<string, unknown>, keys: readonly string[]): string[] {
  return keys.flatMap((key) => input[key]).filter((value) => typeof value === "string");
}

/** All the text in a value, at any depth. */
export function textsIn(value: unknown): string[] {
  if (typeof value === "object" && value !== null) {
    return Object.values(value).flatMap(textsIn);
  }
  return typeof value === "string" ? [value] : [];
}
