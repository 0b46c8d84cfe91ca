import type { Function as ShellFunction } from "unbash";
import type { Part, Surroundings } from "../effects.js";

/** What a subshell copies, and can't change for its parent. */
export interface Shell {
  cwd: string;
  /** An array's items are joined by spaces. */
  variables: Map<string, string>;
  positional: string[];
  functions: Map<string, ShellFunction>;
}

/** All that one call would do. */
export interface Session {
  surroundings: Surroundings;
  parts: Part[];
  /** What files will hold, where an earlier part writes them, by resolved path. */
  files: Map<string, string>;
  /** Functions that are defined and not called here, and so may be by a later call. */
  uncalled: Map<ShellFunction, Shell>;
  calling: Set<ShellFunction>;
  depth: number;
  stepsLeft: number;
}

export function subshell(shell: Shell): Shell {
  return { ...shell, variables: new Map(shell.variables), functions: new Map(shell.functions) };
}

/** Thrown where a command is too deep or too long to follow to its end. */
export class TooComplex extends Error {
  override readonly name = "TooComplex";
}
