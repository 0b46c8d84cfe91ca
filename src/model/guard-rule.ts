import { globProblem } from "./glob.js";

/** A rule as people write it: `Tool`, `Tool(specifier)`, or a regular expression with a reason. */
export type WrittenRule = string | { regex: string; reason: string | null };

export interface ToolRule {
  tool: string;
  specifier: string | null;
}

const RULE = /^(?<tool>[A-Za-z*][\w*.-]*)(?:\((?<specifier>.*)\))?$/s;

/** The tools whose specifier is a path, with the kind of access that it governs. */
export const PATH_TOOLS: ReadonlyMap<string, "read" | "change"> = new Map([
  ["Read", "read"],
  ["Grep", "read"],
  ["Edit", "change"],
  ["Write", "change"],
  ["MultiEdit", "change"],
  ["NotebookEdit", "change"],
]);

export const COMMAND_TOOLS = ["Bash", "PowerShell"];

/** Null for text that is not in Claude Code's rule syntax. */
export function parseToolRule(written: string): ToolRule | null {
  const { tool, specifier } = RULE.exec(written.trim())?.groups ?? {};
  if (tool === undefined) {
    return null;
  }
  const known = [...COMMAND_TOOLS, ...PATH_TOOLS.keys()].find(
    (name) => name.toLowerCase() === tool.toLowerCase(),
  );
  const narrowed = specifier?.trim() ?? "*";
  return { tool: known ?? tool, specifier: narrowed === "*" ? null : narrowed };
}

/** Why a rule can't be used, as words that follow it in a sentence. */
export function toolRuleProblem(written: string): string | null {
  const rule = parseToolRule(written);
  if (rule === null || rule.specifier === "") {
    return "is not a rule; write `Tool` or `Tool(what)`, as in `Bash(npm test:*)` or `Read(secrets/**)`";
  }
  return rule.specifier !== null && PATH_TOOLS.has(rule.tool) ? globProblem(rule.specifier) : null;
}
