import type { Reading, ToolCall } from "../calls/call.js";
import type { Effect, Part, Surroundings } from "../effects.js";
import { locate } from "../paths/locate.js";
import { isStream } from "../paths/system.js";
import { domainsOf, matchesCommand, matchesEnds, matchesTool } from "./match.js";
import { BEYOND_PRESET, PRESET_SOURCE } from "./presets.js";
import type { Rule } from "./rule.js";

/** As in Claude Code, these need no rule of their own. `sudo` and `npx` do. */
const PLAIN_WRAPPERS = /^(?:timeout|time|nice|nohup|stdbuf|command|builtin|noglob|xargs)$/;

const ASSIGNMENT = /(?:^|[;&|({\n`])[ \t]*((?:[A-Za-z_]\w*\+?=\S*[ \t]*)+)/g;
const HARMLESS_VARIABLE =
  /^(?:CI|NODE_ENV|NO_COLOR|FORCE_COLOR|TZ|LANG|LC_ALL|DEBUG|RUST_BACKTRACE|RUST_LOG)=[\w.:*/-]*$/;

/** `free` is for a part that needs no rule, such as `2>/dev/null`. */
export type Cover = Rule | "free" | null;

/** For each part of a call, the allow rule that covers it. */
export function coversOf(
  rules: readonly Rule[],
  call: ToolCall,
  reading: Reading,
  where: Surroundings,
): { whole: Rule | null; parts: Cover[] } {
  const isByDomain = ({ specifier }: Rule): boolean =>
    specifier?.startsWith("domain:") === true && new Set(domainsOf(call)).size === 1;
  const whole =
    rules.find(
      (rule) => (rule.specifier === null || isByDomain(rule)) && matchesTool(rule, call, reading),
    ) ?? null;
  const { command, names, parts } = reading;
  // A rule for the agent's own shell and files says nothing of what a server does elsewhere.
  if (whole !== null || names.length === 1 || (command !== null && setsVariables(command))) {
    return { whole, parts: parts.map(() => whole) };
  }

  const covers: Cover[] = [];
  for (const [index, part] of parts.entries()) {
    if (part.words.length === 0) {
      covers.push(fileCover(rules, part.effects, command !== null, where));
      continue;
    }
    const starter = covers[index - 1];
    const inherited = starter !== "free" && starts(parts[index - 1], part) ? starter : null;
    covers.push(commandCover(rules, part, command ?? "", where) ?? inherited ?? null);
  }
  return { whole, parts: covers };
}

/** `PATH=. npm test` is not `npm test`. */
function setsVariables(command: string): boolean {
  return (
    command.includes("=") &&
    Array.from(command.matchAll(ASSIGNMENT), ([, run = ""]) => run.trim().split(/\s+/))
      .flat()
      .some((assignment) => !HARMLESS_VARIABLE.test(assignment))
  );
}

/** A rule for `npx vitest` covers the `vitest` that it starts. */
function starts(wrapper: Part | undefined, { words }: Part): boolean {
  return wrapper?.delegates === true && wrapper.words.join(" ").endsWith(` ${words.join(" ")}`);
}

function commandCover(
  rules: readonly Rule[],
  part: Part,
  line: string,
  where: Surroundings,
): Cover {
  const [name = ""] = part.words;
  const paths = line
    .replace(/["'\\]/g, "")
    .split(/[\s;&|()`]+/)
    .filter((word) => word.endsWith(`/${name}`));
  if (part.delegates && PLAIN_WRAPPERS.test(name) && paths.length === 0) {
    return "free";
  }
  const text = part.words.join(" ");
  const found = rules.find((rule) => {
    if (!matchesCommand(rule, text)) {
      return false;
    }
    // `./npm` is not `npm`.
    const [program = ""] = rule.specifier?.split(/ |:\*$/) ?? [];
    const isSameProgram =
      paths.every((path) => path === program) && (paths.length > 0 || !program.includes("/"));
    return isSameProgram && (!rule.source.startsWith(PRESET_SOURCE) || isEveryday(part, where));
  });
  return found ?? null;
}

function isEveryday({ words, effects }: Part, where: Surroundings): boolean {
  return (
    !words.some((word) => BEYOND_PRESET.test(word)) &&
    effects.every((effect) => isHarmless(effect, where))
  );
}

function isHarmless(effect: Effect, where: Surroundings): boolean {
  if (effect.kind === "finding") {
    return false;
  }
  return (
    isStream(effect.path) ||
    (effect.kind === "read" && locate(effect.path, where, true).zone === "tree")
  );
}

function fileCover(
  rules: readonly Rule[],
  effects: readonly Effect[],
  isRedirection: boolean,
  where: Surroundings,
): Cover {
  const found = effects
    .filter((effect) => !(isRedirection && isHarmless(effect, where)))
    .map((effect) => rules.find((rule) => matchesEnds(rule, effect, where).every(Boolean)) ?? null);
  return found.includes(null) ? null : (found[0] ?? "free");
}
