import type { Lane } from "../config/gate.js";

export const FIELD_TYPES = ["text", "line", "list", "date"] as const;

export interface RecordField {
  name: string;
  type: (typeof FIELD_TYPES)[number];
  question: string;
  required: boolean;
  allow_none: boolean;
  options: string[];
  aliases: string[];
}

/** `objective`, `next_pointer` and `due` each name a field of the record. */
export interface FollowUp {
  objective: string | null;
  next_pointer: string | null;
  due: string | null;
  due_days: number;
}

export interface Uses {
  free: string[];
  review: string[];
  forbidden: string[];
}

/** A kind of record, with its preset and its defaults filled in. */
export interface RecordKind {
  title: string;
  fields: RecordField[];
  scorecard: string[];
  lane: Lane;
  approvers: string[];
  follow_up: FollowUp | false;
  uses: Uses | null;
}

/** The field that lists the dimensions of a judgment, until `scorecard` names them. */
export const SCORECARD = "Scorecard";

export const DUE_DAYS = 7;

export function plainField(name: string): RecordField {
  return {
    name,
    type: "text",
    question: `What should "${name}" say?`,
    required: true,
    allow_none: false,
    options: [],
    aliases: [],
  };
}

/** A field's name as a heading is read: in lower case, with no punctuation and no "(optional)". */
export function spokenName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .replace(/ (?:optional|required)$/, "");
}

export function findField(
  fields: readonly RecordField[],
  name: string | null,
): RecordField | undefined {
  return fields.find((field) => name !== null && spokenName(field.name) === spokenName(name));
}
