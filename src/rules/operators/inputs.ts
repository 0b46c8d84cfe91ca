import type { SecretsPolicy } from "../../model/config/gate.js";
import { type OperatorInput, typedValue, typeInWords } from "../../model/config/operator-input.js";
import { nearest } from "../../model/nearest.js";
import { type InputValues, inputVariable, type Operator } from "../../model/operator.js";
import { redact } from "../../model/secrets.js";
import { listed, quoted, type Refusal } from "./words.js";

const MAX_VALUE_CHARACTERS = 4_000;

export interface WrittenInputs {
  inputs: [name: string, value: string][];
  /** From under the command, where a line that names no input is a remark. */
  lines: [name: string, value: string][];
}

/** Holds what was written against the operator's inputs, and fills in the defaults. */
export function resolveInputs(
  operator: Operator,
  { inputs, lines }: WrittenInputs,
  secrets: SecretsPolicy,
): { values: InputValues } | Refusal {
  const names = operator.inputs.map(({ name }) => name);
  const isDeclared = (name: string): boolean => names.some((each) => isSame(each, name));
  const meant = lines.filter(([name]) => isDeclared(name) || nearest(name, names) !== null);
  const given = [...inputs, ...meant];
  const unknown = given.find(([name]) => !isDeclared(name));
  if (unknown !== undefined) {
    const known = names.length > 0 ? `Its inputs are ${listed(names)}.` : "It takes none.";
    return { refusal: `${quoted(unknown[0])} is no input of ${quoted(operator.op_id)}. ${known}` };
  }

  const values: InputValues = {};
  for (const input of operator.inputs) {
    const own = given.filter(([name]) => isSame(name, input.name)).map(([, value]) => value);
    const problem = problemOf(input, own, secrets);
    if (problem !== null) {
      return { refusal: `The input ${quoted(input.name)} ${problem}.` };
    }
    const written = own[0] ?? input.default;
    const value = written === null ? null : typedValue(input, String(written));
    if (value !== null) {
      values[input.name] = value;
    }
  }
  return { values };
}

function isSame(one: string, other: string): boolean {
  return inputVariable(one) === inputVariable(other);
}

function problemOf(input: OperatorInput, given: string[], secrets: SecretsPolicy): string | null {
  const [written, twice] = given;
  const isNeeded = input.required && input.default === null;
  if (twice !== undefined) {
    return "is given twice: keep one";
  }
  if (written === undefined || (isNeeded && written === "")) {
    return isNeeded ? `is required: add ${quoted(`${input.name}=VALUE`)}` : null;
  }
  if (written.length > MAX_VALUE_CHARACTERS || written.includes("\0")) {
    return `must be text of at most ${MAX_VALUE_CHARACTERS} characters`;
  }
  if (redact(written, secrets) !== written) {
    return "looks like a credential, and inputs go on the record. Revoke it, and give keys to the workflow's keyed job";
  }
  return typedValue(input, written) === null
    ? `must be ${typeInWords(input)}, not ${quoted(written)}`
    : null;
}
