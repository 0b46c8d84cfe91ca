import { braceExpand } from "minimatch";
import type { ParameterExpansionPart, SyntaxNode, Word, WordPart } from "unbash";
import { DOWNLOADED, isSecretName, SECRET, UNKNOWN } from "../marks.js";
import type { Budget } from "./budget.js";
import type { Shell } from "./session.js";
import { trimmed } from "./trim.js";

const MOST_ALTERNATIVES = 200;
/** Marks where an unquoted expansion splits into words. No argument can hold it. */
const SPLIT = "\0";

export interface Expander {
  shell: Shell;
  budget: Budget;
  /** Judges the commands inside a node, and gives what they print. */
  visit(node: SyntaxNode): string;
  /** Gives the name of a file that holds this text, for `<(…)`. */
  pipeFile(content: string): string;
}

/** The words that one typed word becomes. */
export function expandWord(word: Word, expander: Expander): string[] {
  if (word.parts === undefined) {
    return [withHome(word, word.value, expander.shell)];
  }
  let alternatives = [""];
  for (const part of word.parts) {
    const endings = alternativesOf(part, expander);
    expander.budget.spend((alternatives.length * endings.length) / 10);
    alternatives = alternatives.flatMap((start) => endings.map((ending) => start + ending));
    alternatives.length = Math.min(alternatives.length, MOST_ALTERNATIVES);
  }
  const isQuoted = word.parts.some(({ type }) => type.endsWith("Quoted"));
  return alternatives.flatMap((text) => {
    const words = withHome(word, expander.budget.carry(text), expander.shell).split(SPLIT);
    return words.length === 1 && isQuoted ? words : words.filter((each) => each !== "");
  });
}

/** For a value that is not split: an assignment, a redirection's target, a here-document. */
export function expandText(parts: readonly WordPart[], expander: Expander): string {
  return parts.map((part) => textOf(part, expander).replaceAll(SPLIT, " ")).join("");
}

export function expandValue(word: Word, expander: Expander): string {
  const text = word.parts === undefined ? word.value : expandText(word.parts, expander);
  return withHome(word, text, expander.shell);
}

function withHome(word: Word, text: string, shell: Shell): string {
  const tilde = /^(?<option>\w+=)?~(?<user>[\w+-]*)(?=\/|$)/.exec(word.text);
  if (tilde === null) {
    return text;
  }
  const { option = "", user = "" } = tilde.groups ?? {};
  const own: Record<string, string | undefined> = {
    "": shell.variables.get("HOME"),
    "+": shell.cwd,
    "-": shell.variables.get("OLDPWD"),
    root: "/root",
  };
  const folder = Object.hasOwn(own, user) ? (own[user] ?? UNKNOWN) : `/home/${user}`;
  return option + folder + text.slice(tilde[0].length);
}

function alternativesOf(part: WordPart, expander: Expander): string[] {
  if (part.type === "BraceExpansion") {
    const text = part.parts === undefined ? part.text : `{${expandText(part.parts, expander)}}`;
    // Without a letter in front, the empty ending of `file{,.bak}` would be dropped.
    const expanded = braceExpand(`x${text.slice(0, 4_000)}`, { braceExpandMax: MOST_ALTERNATIVES });
    return expanded.map((each) => each.slice(1));
  }
  const value = textOf(part, expander);
  return [part.type.endsWith("Expansion") ? value.replace(/\s+/g, SPLIT) : value];
}

function textOf(part: WordPart, expander: Expander): string {
  return expander.budget.carry(valueOfPart(part, expander));
}

function valueOfPart(part: WordPart, expander: Expander): string {
  switch (part.type) {
    case "Literal":
    case "SingleQuoted":
    case "AnsiCQuoted":
    case "Glob":
      return part.value;
    case "DoubleQuoted":
    case "LocaleString":
      return part.parts.map((child) => textOf(child, expander)).join("");
    case "SimpleExpansion":
      return lookUp(part.text.slice(1), expander.shell) ?? UNKNOWN;
    case "ParameterExpansion":
      return parameterValue(part, expander);
    case "CommandExpansion":
      return part.script ? expander.visit(part.script).replace(/\n+$/, "") : UNKNOWN;
    case "ProcessSubstitution":
      return expander.pipeFile(part.script ? expander.visit(part.script) : UNKNOWN);
    case "BraceExpansion":
      return part.text;
    case "ExtendedGlob":
      expander.visit(part);
      return part.operator === "!" ? "*" : UNKNOWN;
    case "ArithmeticExpansion":
      expander.visit(part);
      return "0";
  }
}

function lookUp(name: string, { variables, positional, cwd }: Shell): string | undefined {
  if (name === "@" || name === "*") {
    return positional.join(SPLIT);
  }
  if (/^[1-9]\d*$/.test(name)) {
    return positional[Number(name) - 1];
  }
  if (name === "PWD") {
    return cwd;
  }
  if (["$", "?", "!", "#", "RANDOM"].includes(name)) {
    return "0";
  }
  return variables.get(name) ?? (isSecretName(name) ? SECRET : undefined);
}

function parameterValue(part: ParameterExpansionPart, expander: Expander): string {
  const { operation, prefix, index } = part;
  const value = lookUp(part.parameter, expander.shell);
  if (operation?.type === "Default") {
    const operand = expandValue(operation.operand, expander);
    if (operation.operator.endsWith("+")) {
      return operand;
    }
    return operation.operator.endsWith("?") ? (value ?? UNKNOWN) : value || operand;
  }
  expander.visit(part);
  if (value === undefined || prefix !== undefined) {
    return UNKNOWN;
  }
  if (operation?.type === "Remove" && !value.includes(SECRET)) {
    expander.budget.spend(value.length);
    return trimmed(value, operation.operator, operation.operand.value);
  }
  if (operation?.type === "Replace" && /^[\w./-]+$/.test(operation.pattern.text)) {
    return value.replace(operation.pattern.value, () =>
      expandValue(operation.replacement, expander),
    );
  }
  if (operation !== undefined) {
    // A short slice of a secret is how one is checked, not shown.
    return value.includes(DOWNLOADED) ? DOWNLOADED : UNKNOWN;
  }
  return index?.text === "@" ? value.replaceAll(" ", SPLIT) : value;
}
