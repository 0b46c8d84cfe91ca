import type { GatePolicy } from "../../model/config/gate.js";
import type { Contract, Field } from "../../model/field.js";
import {
  findField,
  type RecordField,
  type RecordKind,
  SCORECARD,
  spokenName,
} from "../../model/records/kind.js";
import { ROLLBACK_PLAN } from "../../model/records/presets.js";

const HINTS: Record<RecordField["type"], string> = {
  text: "your answer",
  line: "your answer, in one line",
  list: "one item a line",
  date: "a day, as YYYY-MM-DD",
};

export function fieldKey(name: string): string {
  // A bare name could be one that every object has, such as `constructor`.
  return `field_${spokenName(name).replaceAll(" ", "_")}`;
}

/** A kind's fields, and a rollback plan where its lane asks for one. */
export function recordContract(kind: RecordKind, gate: GatePolicy): Contract {
  const contract = kind.fields.map((field) => contractField(field, kind));
  if (!gate.lanes[kind.lane].rollback_plan) {
    return contract;
  }
  const plan = contractField(findField(kind.fields, ROLLBACK_PLAN.name) ?? ROLLBACK_PLAN, kind);
  return [...contract.filter(({ key }) => key !== plan.key), { ...plan, required: true }];
}

function contractField(field: RecordField, kind: RecordKind): Field {
  const { name, question, required, type, options } = field;
  const common = {
    key: fieldKey(name),
    name,
    aliases: [name, ...field.aliases].map(spokenName),
    question,
    required,
  };
  if (options.length > 0) {
    const choices = Object.fromEntries(options.map((option) => [option, []]));
    return { ...common, kind: "choice", choices, hint: "one of the options" };
  }
  const hint = hintFor(field, kind);
  return { ...common, kind: type === "date" ? "line" : type, allowsNone: field.allow_none, hint };
}

function hintFor({ name, type, allow_none }: RecordField, { scorecard }: RecordKind): string {
  if (fieldKey(name) === fieldKey(SCORECARD)) {
    return "a dimension, a colon, and what you observed";
  }
  if (scorecard.map(fieldKey).includes(fieldKey(name))) {
    return "what you saw or heard, not only a score";
  }
  return allow_none ? `${HINTS[type]}, or none` : HINTS[type];
}
