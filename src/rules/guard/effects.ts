export const BUILT_IN_RULES = {
  "destructive-git":
    "Keep the work first with `git stash` or a new branch, or ask a person to do it.",
  deletion: "Delete only inside the work tree or a temporary folder, or ask a person to do it.",
  secrets: "Read the example file instead, refer to the variable by its name, or ask a person.",
  "remote-code": "Save the download and read it first, or install it with a package manager.",
  publishing: "Use a dry run or open a pull request, and leave this step to a person.",
  "self-protection": "Describe the change that you need, and leave the edit to a person.",
  scope: "Stay inside the locked paths, or ask a person to widen the unit's scope.",
  unreadable: "Write it more plainly, with literal paths, in smaller commands.",
} as const;
export type BuiltInRule = keyof typeof BUILT_IN_RULES;

/** One built-in rule that a call breaks. `what` is a sentence; `BUILT_IN_RULES` has the safe way. */
export interface Finding {
  rule: BuiltInRule;
  /** `ask` when the guard can't be sure. */
  verdict: "deny" | "ask";
  what: string;
}

/** What a command or a tool would do. A path is absolute, but still spelled as it was typed. */
export type Effect =
  | { kind: "read"; path: string; recursive: boolean }
  | { kind: "write"; path: string; content: string | null; appends: boolean }
  /** Changes the mode or the owner of a path, or moves it away. */
  | { kind: "alter"; path: string; recursive: boolean }
  | { kind: "delete"; path: string; recursive: boolean }
  | { kind: "finding"; finding: Finding };

/** One command that could run. */
export interface Part {
  /** Its name, without any folder, and then its arguments. */
  words: string[];
  effects: Effect[];
  /** It only starts another part, as `sudo` and `bash -c` do. */
  delegates: boolean;
}

/** Where a call is made. The caller looks at the disk, so that the rules need not. */
export interface Surroundings {
  cwd: string;
  /** The root of the work tree. */
  root: string;
  home: string;
  tempFolders: readonly string[];
  /** The variables whose values the agent's shell is known to share. */
  variables: Readonly<Record<string, string>>;
  /** A path with its links and `..` resolved, as far as it exists. */
  realPath(path: string): string;
  kindOf(path: string): "file" | "folder" | null;
}
