import type { Function as ShellFunction } from "unbash";
import type { Part, Surroundings } from "../effects.js";
import type { Alias } from "../paths/aliases.js";
import type { Budget } from "./budget.js";

/** What a subshell copies, and can't change for its parent. */
export interface Shell {
  cwd: string;
  /** An array's items are joined by spaces. */
  variables: Map<string, string>;
  /** What else a variable may hold, had another branch been taken. */
  otherValues: Map<string, readonly string[]>;
  positional: string[];
  /** The folders that `popd` goes back to. */
  pushed: readonly string[];
  /** Inside a container: where its paths lead on this machine. */
  mounts: readonly Alias[];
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
  /** The links that earlier parts make. */
  links: Alias[];
  budget: Budget;
}

export function subshell(shell: Shell): Shell {
  return {
    ...shell,
    variables: new Map(shell.variables),
    otherValues: new Map(shell.otherValues),
    functions: new Map(shell.functions),
  };
}

export function setVariable(shell: Shell, name: string, value: string): void {
  shell.variables.set(name, value);
  shell.otherValues.delete(name);
}
