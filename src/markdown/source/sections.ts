import type { Contract, Field } from "../../model/field.js";
import { withPlainSpaces } from "../../model/typography.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { fieldNamed, type Label, labelOn } from "./labels.js";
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

const UNDERLINE = /^ {0,3}(?:=+|-+)$/;
const LONE_PATH = /^(?:[-*+] )?(?!https?:|\*\*\w)(?=\S*(?:[/*`]|\.\w))\S+$/;
const GLOB_IN_PROSE = /\/\*|\*[/.]\w|\w\/`/;
const LONGEST_NON_ANSWER = 3;
const LOOK_AHEAD = 5;

export function findSections<Key extends string>(
  lines: readonly Line[],
  contract: Contract<Key>,
): FieldSection<Key>[] {
  const sections: FieldSection<Key>[] = [];
  let current: FieldSection<Key> | null = null;
  for (const [index, line] of lines.entries()) {
    const label = labelAt(line, lines[index + 1], contract);
    const field = label === null ? undefined : fieldNamed(label.name, contract);
    if (label !== null && field !== undefined && !isItemOf(current, label, field)) {
      const content = label.rest === "" ? [] : [label.rest];
      current = { field, label, start: index, end: index + 1, content };
      sections.push(current);
    } else if (
      current !== null &&
      endsAt(current, line, label) &&
      !hidesPaths(current, lines, index)
    ) {
      current = null;
    } else if (current !== null) {
      extend(current, line);
    }
  }
  return sections;
}

export function sectionValue({ field, content }: FieldSection<string>): string {
  const end = content.findLastIndex((line) => line !== "" && !UNDERLINE.test(line)) + 1;
  // People often answer below what the form wrote, without removing it.
  const value = content
    .slice(0, end)
    .join("\n")
    .replace(/^_No response_\n+/, "");
  if (field.kind === "line" || field.kind === "choice") {
    const [paragraph = ""] = value.split("\n\n");
    return paragraph
      .replace(/^\s*[-*+] /, "")
      .replace(/\s+/g, " ")
      .trim();
  }
  return value;
}

/** Dashes under other words than a field's name are meant as a rule, not as a heading. */
function labelAt(line: Line, next: Line | undefined, contract: Contract): Label | null {
  if (line.kind !== "prose") {
    return null;
  }
  const underlined = !line.inList && UNDERLINE.test(next?.text.trimEnd() ?? "");
  if (underlined && fieldNamed(line.text, contract) !== undefined) {
    return { name: line.text, rest: "", level: 2, nested: false };
  }
  return mistypedLabel(line.text, contract) ?? labelOn(line.text);
}

/** `##Forbidden` is no heading to Markdown, but a field that is passed over may leave a scope open. */
function mistypedLabel(text: string, contract: Contract): Label | null {
  const mended = withPlainSpaces(text).replace(/^( {0,3}#{2,6})(?=\p{L})/u, "$1 ");
  const label = mended === text ? null : labelOn(mended);
  return label !== null && fieldNamed(label.name, contract) !== undefined ? label : null;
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
  return content.at(-1) === "" && !line.inList;
}

/** Ending a scope just before more paths would drop them without a word. */
function hidesPaths(section: FieldSection<string>, lines: readonly Line[], index: number): boolean {
  const [line = "", next = ""] = lines
    .slice(index, index + LOOK_AHEAD)
    .filter(({ kind, text }) => kind !== "fence" && text.trim() !== "")
    .map(({ text }) => text.trim());
  const hasPaths = GLOB_IN_PROSE.test(line) || LONE_PATH.test(line) || LONE_PATH.test(next);
  return section.field.kind === "globs" && hasPaths;
}

function isAnswered(content: readonly string[]): boolean {
  if (content.length > LONGEST_NON_ANSWER) {
    return true;
  }
  const value = content.join("\n");
  return !isNoAnswer(value) && !isPlaceholder(value);
}
