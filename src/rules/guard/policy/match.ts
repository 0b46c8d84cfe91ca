import { compileGlobs } from "../../../model/glob.js";
import { PATH_TOOLS } from "../../../model/guard-rule.js";
import { type Reading, type ToolCall, textsAt } from "../calls/call.js";
import type { Effect, Surroundings } from "../effects.js";
import { locate } from "../paths/locate.js";
import { below } from "../paths/spelling.js";
import type { Rule } from "./rule.js";

/** `*` spans anything. No regular expression is made, so no pattern can be slow. */
function matchesWildcards(pattern: string, text: string): boolean {
  const [first = "", ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined || !text.startsWith(first)) {
    return text === pattern;
  }
  let position = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, position);
    if (found === -1) {
      return false;
    }
    position = found + piece.length;
  }
  return text.length - last.length >= position && text.endsWith(last);
}

export function matchesCommand({ regex, pattern }: Rule, command: string): boolean {
  if (regex !== null) {
    return new RegExp(regex).test(command);
  }
  if (pattern === null || (pattern[0] !== "*" && pattern[0] !== command[0])) {
    return false;
  }
  return (
    matchesWildcards(pattern, command) ||
    (pattern.endsWith(" *") && matchesWildcards(pattern.slice(0, -2), command))
  );
}

/** Whether a rule is for the call as a whole: its tool, its server, its domain or a parameter. */
export function matchesTool(rule: Rule, call: ToolCall, { names }: Reading): boolean {
  const { tool } = rule;
  if (tool === null || !names.some((name) => isNamed(tool, name))) {
    return false;
  }
  if (rule.specifier === null) {
    return true;
  }
  const [, key = "", value = ""] = /^(\w+):(.*)$/s.exec(rule.specifier) ?? [];
  if (key === "domain") {
    return domainsOf(call).some((domain) => matchesWildcards(value.toLowerCase(), domain));
  }
  if (key === "" && rule.tool === "Agent") {
    return call.input.subagent_type === rule.specifier;
  }
  const given = Object.hasOwn(call.input, key) ? call.input[key] : null;
  return typeof given !== "object" && matchesWildcards(value.trim(), String(given));
}

/** `mcp__server` stands for all its tools. Gemini CLI joins the same names with one underscore. */
function isNamed(pattern: string, name: string): boolean {
  if (!pattern.startsWith("mcp__")) {
    return matchesWildcards(pattern, name);
  }
  const whole = pattern.split("__").length === 2 ? `${pattern}__*` : pattern;
  return matchesWildcards(name.includes("__") ? whole : whole.replaceAll("__", "_"), name);
}

export function domainsOf({ input }: ToolCall): string[] {
  const given = textsAt(input, ["url"]);
  const urls = given.length > 0 ? given : (String(input.prompt).match(/https?:\/\/\S+/g) ?? []);
  return urls.map((url) => (URL.canParse(url) ? new URL(url).hostname.replace(/\.$/, "") : ""));
}

/** For each end of the effect's path, since it may be a link: whether the rule names it. */
export function matchesEnds(rule: Rule, effect: Effect, where: Surroundings): boolean[] {
  const access = effect.kind === "read" ? "read" : "change";
  if (effect.kind === "finding" || !rule.specifier || PATH_TOOLS.get(rule.tool ?? "") !== access) {
    return [false];
  }
  const { folder, glob } = anchored(rule.specifier, rule.base, where);
  const isMatch = compileGlobs([glob]);
  const isWhole = effect.kind !== "write" && effect.recursive;
  return [false, true].map((follow) => {
    const path = below(folder, locate(effect.path, where, follow).path);
    return path !== null && (isMatch(path) || (isWhole && isMatch(`${path}/*`)));
  });
}

function anchored(
  specifier: string,
  base: string | null,
  { root, home, realPath }: Surroundings,
): { folder: string; glob: string } {
  if (specifier.startsWith("//")) {
    // The paths that it is tried on have their links resolved.
    const [, folder = "/", rest = ""] = /^\/([^*?[{]*\/)(.*)$/s.exec(specifier) ?? [];
    return { folder: realPath(folder), glob: `./${rest}` };
  }
  if (specifier.startsWith("~/")) {
    return { folder: home, glob: `.${specifier.slice(1)}` };
  }
  if (specifier.startsWith("/")) {
    return { folder: base ?? root, glob: `.${specifier}` };
  }
  // As in .gitignore, a name with no slash is matched at any depth.
  return { folder: root, glob: /\/./.test(specifier) ? specifier : `**/${specifier}` };
}
