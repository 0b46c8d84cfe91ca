import { ApiError } from "../errors.js";
import type { Field } from "./project.js";

const MAX_NAME_CHARACTERS = 256;
const MAX_TEXT_BYTES = 1024;

export interface ValueInput {
  text?: string | null;
  number?: number | null;
  date?: string | null;
  singleSelectOptionId?: string | null;
}

export function checkName(what: string, name: string): void {
  if (name.trim() === "" || [...name].length > MAX_NAME_CHARACTERS) {
    throw new ApiError(422, `${what} must have 1 to ${MAX_NAME_CHARACTERS} characters`);
  }
}

/** The day alone. A time of day is accepted, and dropped. */
export function checkDate(date: unknown): string {
  if (
    typeof date !== "string" ||
    !/^\d{4}-\d\d-\d\d/.test(date) ||
    Number.isNaN(Date.parse(date))
  ) {
    throw new ApiError(422, `${JSON.stringify(date)} is not an ISO 8601 date`);
  }
  return date.slice(0, 10);
}

function given<T>(field: Field, value: T | null | undefined): T {
  if (value === null || value === undefined) {
    const type = field.dataType.toLowerCase();
    throw new ApiError(422, `Did not receive a value to update a field of type ${type}`);
  }
  return value;
}

/** What to keep for this field. */
export function checkValue(field: Field, value: ValueInput): string | number {
  if (Object.values(value).filter((each) => each !== null).length !== 1) {
    throw new ApiError(422, "ProjectV2FieldValue must include exactly one value");
  }
  switch (field.dataType) {
    case "TEXT":
      return checkText(given(field, value.text));
    case "NUMBER":
      return given(field, value.number);
    case "DATE":
      return checkDate(given(field, value.date));
    case "SINGLE_SELECT":
      return checkOption(field, given(field, value.singleSelectOptionId));
    default:
      throw new ApiError(422, `The field of type ${field.dataType.toLowerCase()} is not supported`);
  }
}

function checkText(text: string): string {
  if (Buffer.byteLength(text) > MAX_TEXT_BYTES) {
    throw new ApiError(422, "Column value must be a valid value for text column");
  }
  return text;
}

function checkOption(field: Field, optionId: string): string {
  if (!field.options.some(({ id }) => id === optionId)) {
    throw new ApiError(422, "The single select option Id does not belong to the field");
  }
  return optionId;
}
