import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { z } from "zod";
import { messageOf } from "../../model/user-error.js";
import { readJson } from "./json.js";
import { JSON_LINES_NAME, jsonRows } from "./json-rows.js";
import { Unreadable } from "./text.js";

const documentSchema = z.looseObject({ $schema: z.string().optional() });

/** Gives a file's first violation, or null. In JSON Lines, each line must fit the schema. */
export function compileJsonSchema(schema: unknown): (file: string) => string | null {
  const validate = validatorOf(schema);
  return (file): string | null => {
    if (!JSON_LINES_NAME.test(file)) {
      return validate(readJson(file)) ? null : describe(validate.errors);
    }
    let number = 0;
    for (const row of jsonRows(file)) {
      number++;
      if (!validate(row)) {
        return `in row ${number}, ${describe(validate.errors)}`;
      }
    }
    return number === 0 ? "it has no rows" : null;
  };
}

function validatorOf(schema: unknown): ValidateFunction {
  try {
    // An asynchronous validator would answer every value with a promise, which reads as "valid".
    const { $schema: draft = "", $async: _, ...rules } = documentSchema.parse(schema);
    const ajv = new (dialectOf(draft))({ strict: false, logger: false });
    formats.default(ajv);
    return ajv.compile(rules);
  } catch (error) {
    const cause = error instanceof z.ZodError ? "it is not an object" : messageOf(error);
    throw new Unreadable(`is not a usable JSON Schema: ${cause}`);
  }
}

function dialectOf(draft: string): typeof Ajv | typeof Ajv2019 | typeof Ajv2020 {
  if (draft.includes("draft-0")) {
    return Ajv;
  }
  return draft.includes("2019-09") ? Ajv2019 : Ajv2020;
}

function describe(errors: ErrorObject[] | null | undefined): string {
  const error = errors?.[0];
  const extra: unknown = error?.params.additionalProperty;
  const detail = extra === undefined ? "" : ` (${extra})`;
  return `${error?.instancePath || "the value"} ${error?.message ?? "is invalid"}${detail}`;
}
