import { isAmong } from "../arguments.js";
import type { FileAction } from "./files.js";

export interface Tool {
  /** Claude Code's names for it. */
  names: string[];
  action: FileAction | "shell" | "powershell" | "other";
  /** Its input may name no command or file. */
  optional?: boolean;
}

const EDIT = ["Edit", "Write", "MultiEdit", "NotebookEdit"];

/** The five hosts' own tools, in lower case. Any host may be handed another's. */
const HOST_TOOLS: [string, Tool][] = [
  [
    "bash shell run_shell_command exec_command local_shell shell_command run_terminal_cmd run_in_terminal",
    { names: ["Bash"], action: "shell" },
  ],
  ["monitor write_bash write_stdin", { names: ["Bash"], action: "shell", optional: true }],
  ["powershell", { names: ["PowerShell"], action: "powershell" }],
  ["read view read_file read_many_files notebookread", { names: ["Read"], action: "read" }],
  ["grep rg grep_search search_file_content", { names: ["Grep", "Read"], action: "search" }],
  ["write create write_file create_file", { names: ["Write", "Edit"], action: "write" }],
  [
    "edit multiedit replace strreplace str_replace search_replace edit_file apply_patch applypatch str_replace_editor str_replace_based_edit_tool",
    { names: EDIT, action: "write" },
  ],
  ["notebookedit editnotebook", { names: ["NotebookEdit", "Edit"], action: "write" }],
  ["delete delete_file", { names: ["Edit"], action: "delete" }],
  ["glob list_directory ls", { names: ["Glob"], action: "other" }],
  ["webfetch web_fetch", { names: ["WebFetch"], action: "other" }],
  ["websearch web_search google_web_search", { names: ["WebSearch"], action: "other" }],
  ["task agent", { names: ["Agent", "Task"], action: "other" }],
  ["slashcommand skill", { names: [], action: "other" }],
];

/** An MCP server names its tools as it likes, so the verb in the name says what one does. */
const VERBS: [FileAction, string][] = [
  ["delete", "delete remove rm unlink"],
  ["move", "move rename mv"],
  ["copy", "copy cp"],
  ["write", "write edit create update append replace insert patch save put push"],
  ["search", "grep search"],
  ["read", "read cat view open head tail upload contents content text"],
];

const RUNS = "run exec execute shell bash sh terminal command cmd process spawn ssh sql query";

export function hostTool(name: string): Tool | undefined {
  const lower = name.toLowerCase();
  return HOST_TOOLS.find(([names]) => isAmong(lower, names))?.[1];
}

/** The words of a tool's own name, without its server's. */
export function verbsOf(name: string): string[] {
  const own = name.split(/__|:/).at(-1) ?? name;
  return own
    .replace(/(?<=[a-z])(?=[A-Z])/g, "_")
    .toLowerCase()
    .split(/[^a-z]+/);
}

export function fileActionOf(verbs: readonly string[]): FileAction | undefined {
  return VERBS.find(([, words]) => words.split(" ").some((word) => verbs.includes(word)))?.[0];
}

export function runsThings(verbs: readonly string[]): boolean {
  return RUNS.split(" ").some((word) => verbs.includes(word));
}
