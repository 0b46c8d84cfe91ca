import type { Contract, Field } from "../../model/field.js";
import { wordsOf } from "../../rules/fields/answers.js";

/** A line that is shaped like the start of a field, whatever it names. */
export interface Label {
  name: string;
  /** The heading's level, or null for `Name: value`. */
  level: number | null;
  /** What follows the name on the same line. */
  rest: string;
  /** Indented, or behind a bullet. */
  nested: boolean;
}

const HEADING = /^ {0,3}(#{1,6})[ \t]+(.*)$/s;
const BULLET = /^\s*(?:[-*+][ \t]+)?/;
const EMPHASISED = /^(\*{1,3}|_{1,3})([^*_:]{1,60})(?::\1|\1[ \t]?:|\1$)(.*)$/s;
const PLAIN = /^([\p{L}][\p{L}\p{N} _/'-]{0,60})[:：](?!\/\/)(.*)$/su;

export function labelOn(line: string): Label | null {
  const typed = line.trimEnd();
  const [, hashes, title = ""] = HEADING.exec(typed) ?? [];
  if (hashes !== undefined) {
    return { name: title, rest: "", ...splitLabel(title), level: hashes.length, nested: false };
  }
  const content = typed.replace(BULLET, "");
  const nested = /^(?:\s{2}|\t|\s?[-*+]\s)/.test(typed);
  const label = splitLabel(content);
  return label === null ? null : { ...label, level: null, nested };
}

export function fieldNamed<Key extends string>(
  name: string,
  contract: Contract<Key>,
): Field<Key> | undefined {
  const words = wordsOf(name).replace(/ (?:optional|required)$/, "");
  return contract.find((field) => {
    return [field.name, ...(field.aliases ?? [])].some((known) => known.toLowerCase() === words);
  });
}

function splitLabel(content: string): Pick<Label, "name" | "rest"> | null {
  const [name, rest = ""] =
    EMPHASISED.exec(content)?.slice(2) ?? PLAIN.exec(content)?.slice(1) ?? [];
  return name === undefined ? null : { name, rest: rest.trim() };
}
