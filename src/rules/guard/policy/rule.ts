import { COMMAND_TOOLS, parseToolRule, type WrittenRule } from "../../../model/guard-rule.js";

/** A rule taken apart, so that a kept policy needs no parsing when a call comes. */
export interface Rule {
  /** As it was written, for people to read. */
  text: string;
  /** The file or the preset that it is from. */
  source: string;
  /** The folder that a path with one leading slash starts in; null for the work tree's root. */
  base: string | null;
  tool: string | null;
  specifier: string | null;
  /** For `Bash(...)`: spelled as a part is, with no quotes and no folder before the program. */
  pattern: string | null;
  regex: string | null;
  reason: string | null;
}

export function compileRule(
  written: WrittenRule,
  source: string,
  base: string | null = null,
): Rule {
  const blank = {
    source,
    base,
    tool: null,
    specifier: null,
    pattern: null,
    regex: null,
    reason: null,
  };
  if (typeof written !== "string") {
    return { ...blank, ...written, text: `/${written.regex}/` };
  }
  const { tool = null, specifier = null } = parseToolRule(written) ?? {};
  const isCommand = specifier !== null && COMMAND_TOOLS.includes(tool ?? "");
  return {
    ...blank,
    text: written,
    tool,
    specifier,
    pattern: isCommand ? patternOf(specifier) : null,
  };
}

function patternOf(specifier: string): string {
  return specifier
    .replace(/:\*$/, " *")
    .replace(/["']/g, "")
    .replace(/\s+/g, " ")
    .replace(/^[^ *]*\/(?=[^ */]+(?: |$))/, "");
}
