import type { Contract, Field } from "../../model/field.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { fieldNamed, type Label, labelOn, UNDERLINE } from "./labels.js";
import type { Line } from "./lines.js";

/** One appearance of a field: the lines from its label up to, but without, `end`. */
export interface FieldSection<Key extends string> {
  field: Field<Key>;
  label: Label;
  start: number;
  end: number;
  /** The lines of its value that show, from the first that is not blank. */
  content: string[];
}

const LOOKS_LIKE_PATH = /^\S*(?:[/*`]|\.\w)/;
const LONGEST_NON_ANSWER = 3;

export function findSections<Key extends string>(
  lines: readonly Line[],
  contract: Contract<Key>,
): FieldSection<Key>[] {
  const sections: FieldSection<Key>[] = [];
  let current: FieldSection<Key> | null = null;
  for (const [index, line] of lines.entries()) {
    const label = line.kind === "prose" ? labelOn(line.text, lines[index + 1]?.text) : null;
    const field = label === null ? undefined : fieldNamed(label.name, contract);
    if (label !== null && field !== undefined && !isItemOf(current, label, field)) {
      const content = label.rest === "" ? [] : [label.rest];
      current = { field, label, start: index, end: index + 1, content };
      sections.push(current);
    } else if (current !== null && endsAt(current, line, label)) {
      current = null;
    } else if (current !== null) {
      extend(current, line);
    }
  }
  return sections;
}

export function sectionValue({ field, content }: FieldSection<string>): string {
  const end = content.findLastIndex((line) => line !== "" && !UNDERLINE.test(line)) + 1;
  const value = content.slice(0, end).join("\n");
  if (field.kind === "line" || field.kind === "choice") {
    const [paragraph = ""] = value.split("\n\n");
    return paragraph
      .replace(/^\s*[-*+] /, "")
      .replace(/\s+/g, " ")
      .trim();
  }
  return value;
}

/** In a list, `- Decision: …` under an item belongs to that item. A scope is never passed over. */
function isItemOf(current: FieldSection<string> | null, label: Label, field: Field): boolean {
  const inList = current?.field.kind === "list" && !current.label.nested;
  return inList && label.nested && field.kind !== "globs";
}

function extend(section: FieldSection<string>, line: Line): void {
  const shown = line.text.trimEnd();
  const isComment = shown === "" && line.text !== line.raw;
  const isLeading = section.content.length === 0 && (shown === "" || UNDERLINE.test(shown));
  section.end += 1;
  if (!isComment && !isLeading) {
    section.content.push(shown);
  }
}

/** Whether a line that starts no field of the contract still ends the one before it. */
function endsAt(section: FieldSection<string>, line: Line, label: Label | null): boolean {
  const { field, content } = section;
  const level = section.label.level;
  const keepsAll = field.kind === "text" && isAnswered(content);
  if (label !== null && label.level !== null) {
    return level === null || label.level < level || (label.level === level && !keepsAll);
  }
  if (level !== null || keepsAll || line.kind !== "prose" || content.length === 0) {
    return false;
  }
  if (label !== null && !label.nested && field.kind !== "list" && field.kind !== "text") {
    return true;
  }
  const startsParagraph = content.at(-1) === "" && !line.inList;
  return startsParagraph && !(field.kind === "globs" && LOOKS_LIKE_PATH.test(line.text.trim()));
}

function isAnswered(content: readonly string[]): boolean {
  if (content.length > LONGEST_NON_ANSWER) {
    return true;
  }
  const value = content.join("\n");
  return !isNoAnswer(value) && !isPlaceholder(value);
}
