import {
  type Contract,
  type Field,
  type FieldEntries,
  type FieldValues,
  type Gap,
  type LabelAction,
  NEEDS_INFO_LABEL,
} from "../../model/field.js";
import { hasLabel } from "../../model/issue.js";
import { isNoAnswer, isPlaceholder, saysNone, wordsOf } from "./answers.js";

export interface CheckedFields<Key extends string> {
  values: FieldValues<Key>;
  gaps: Gap[];
}

/** Holds what was typed against a contract. Each field gives a value, a gap or neither. */
export function checkFields<Key extends string>(
  entries: FieldEntries<Key>,
  contract: Contract<Key>,
): CheckedFields<Key> {
  const checked: CheckedFields<Key> = { values: {}, gaps: [] };
  for (const field of contract) {
    const result = checkField(field, entries[field.key] ?? []);
    if (typeof result === "string") {
      checked.values[field.key] = result;
    } else if (result !== null) {
      checked.gaps.push(result);
    }
  }
  return checked;
}

/** The same contract with one field not required. */
export function withOptional<Key extends string>(contract: Contract<Key>, key: Key): Contract<Key> {
  return contract.map((field) => (field.key === key ? { ...field, required: false } : field));
}

export function gapIn(field: string, question: string): Gap {
  return { field, question, add: null };
}

export function missingFields(gaps: readonly Gap[]): string[] {
  return [...new Set(gaps.map((gap) => gap.field))];
}

export function needsInfoActions(labels: readonly string[], wanted: boolean): LabelAction[] {
  if (hasLabel(labels, NEEDS_INFO_LABEL) === wanted) {
    return [];
  }
  return [{ type: wanted ? "add_label" : "remove_label", label: NEEDS_INFO_LABEL }];
}

function checkField(field: Field, entries: readonly string[]): string | Gap | null {
  const answers = entries.filter((entry) => {
    return !isNoAnswer(entry) || (field.allowsNone && saysNone(entry));
  });
  // A scope that says both "none" and something may have been typed inside another answer.
  const rivals = field.kind === "globs" ? entries.filter((entry) => entry !== "") : answers;
  if (rivals.length > 1) {
    const question = `It is given ${rivals.length} times. Which one holds? Remove the rest.`;
    return gapIn(field.name, question);
  }
  const [answer] = answers;
  if (answer === undefined) {
    const add = `${field.name}:${field.kind === "list" ? "\n- " : " "}<${field.hint}>`;
    return field.required ? { field: field.name, question: field.question, add } : null;
  }
  const chosen = choiceNamed(field, answer);
  if (chosen !== undefined) {
    return chosen;
  }
  // `**` has no words and `todo/` is a folder: globs are judged one by one, when they are read.
  if (field.kind !== "globs" && isPlaceholder(answer)) {
    return gapIn(field.name, `"${answer.trim()}" is a placeholder. ${field.question}`);
  }
  if (field.choices === undefined) {
    return answer;
  }
  const values = Object.keys(field.choices).join(", ");
  return gapIn(field.name, `Which of ${values} is it? It says "${answer}".`);
}

/** "C" and "C++" have the same words, so the exact spelling comes first. */
function choiceNamed({ choices = {} }: Field, answer: string): string | undefined {
  if (Object.hasOwn(choices, answer)) {
    return answer;
  }
  const words = wordsOf(answer);
  return Object.entries(choices).find(([value, others]) => {
    return words !== "" && [value, ...others].map(wordsOf).includes(words);
  })?.[0];
}
