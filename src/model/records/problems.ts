import { nearest } from "../nearest.js";
import { findField, type RecordKind, spokenName } from "./kind.js";
import { kindKey, PEOPLE_KINDS } from "./labels.js";
import { PRESETS } from "./presets.js";

/** Worded to follow the key or the value at its path, which starts at the kind. */
export interface KindProblem {
  path: string[];
  message: string;
}

/** A label holds 50 characters. */
const KIND_NAME = /^[a-z][a-z0-9_-]{0,39}$/;
const MAX_FIELDS = 50;

/** What is wrong with a kind as a whole. `earlier` are the names of those above it. */
export function kindProblems(
  name: string,
  kind: RecordKind,
  earlier: readonly string[],
): KindProblem[] {
  const message = nameProblem(name, earlier) ?? sizeProblem(name, kind);
  if (message !== null) {
    return [{ path: [], message }];
  }
  return [...repeatedNames(kind), ...followUpProblems(name, kind)];
}

function nameProblem(name: string, earlier: readonly string[]): string | null {
  const key = kindKey(name);
  if (key !== name && PRESETS.has(key)) {
    return `is not how the preset is spelt; write \`${key}\``;
  }
  if (!KIND_NAME.test(name)) {
    return "is not a kind's name; use up to 40 lower-case letters, digits, dashes and underscores, and start with a letter";
  }
  const twin = earlier.find((other) => kindKey(other) === key);
  return twin === undefined ? null : `has the same label as \`${twin}\`; rename one`;
}

function sizeProblem(name: string, { fields }: RecordKind): string | null {
  if (fields.length > MAX_FIELDS) {
    return `has ${fields.length} fields, and the limit is ${MAX_FIELDS}; join or remove some`;
  }
  if (fields.length > 0) {
    return null;
  }
  const presets = [...PRESETS.keys()];
  const guess = PRESETS.has(name) ? null : nearest(name, presets);
  return guess === null
    ? `has no \`fields\`; list them, or leave them out under a preset's name (${presets.join(", ")})`
    : `is no preset and has no \`fields\`; did you mean \`${guess}\`?`;
}

function repeatedNames({ fields }: RecordKind): KindProblem[] {
  const names = fields.flatMap(({ name, aliases }) => [
    ...new Set([name, ...aliases].map(spokenName)),
  ]);
  const repeated = new Set(names.filter((name, index) => names.indexOf(name) < index));
  return [...repeated].map((name) => ({
    path: [],
    message: `has two fields that answer to \`${name}\`; give each its own name and aliases`,
  }));
}

function followUpProblems(name: string, { fields, follow_up }: RecordKind): KindProblem[] {
  return (["objective", "next_pointer", "due"] as const).flatMap((key) => {
    const named = follow_up ? follow_up[key] : null;
    if (named === null) {
      return [];
    }
    const path = ["follow_up", key];
    const field = findField(fields, named);
    if (field === undefined) {
      const known = fields.map((each) => `\`${each.name}\``).join(", ");
      return { path, message: `is no field of this kind; name one of ${known}` };
    }
    if (key === "due") {
      const message = "is not a date; give that field `type: date`";
      return field.type === "date" ? [] : { path, message };
    }
    const message = "would copy words about a person into a unit; remove it";
    return PEOPLE_KINDS.includes(name) ? { path, message } : [];
  });
}
