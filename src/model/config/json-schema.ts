import { z } from "zod";
import { configSchema } from "./schema.js";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

let written: JsonSchema | undefined;
let sections: JsonSchema[] | undefined;

/** The configuration as people write it. Editors, the reference page and hints all read this. */
export function configJsonSchema(): JsonSchema {
  written ??= z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });
  return written;
}

/** The forms that a value may take, with unions opened out. */
export function formsOf(schema: unknown): JsonSchema[] {
  if (!isSchema(schema)) {
    return [];
  }
  return schema.anyOf ? schema.anyOf.flatMap(formsOf) : [schema];
}

export function formsAt(path: readonly PropertyKey[]): JsonSchema[] {
  let forms = [configJsonSchema()];
  for (const key of path) {
    forms = forms.flatMap((form) => formsOf(childOf(form, key)));
  }
  return forms;
}

/** Where users choose the keys, they all share the same forms. */
function childOf(form: JsonSchema, key: PropertyKey): unknown {
  if (typeof key === "number") {
    return form.items;
  }
  const shared = form.additionalProperties;
  return form.properties?.[String(key)] ?? (isSchema(shared) && shared.anyOf ? shared : undefined);
}

/** The kinds of mapping in the configuration, each once, in the order of the file. */
export function configSections(): JsonSchema[] {
  sections ??= sectionsOf(configJsonSchema());
  return sections;
}

function sectionsOf(schema: JsonSchema): JsonSchema[] {
  const children = [
    schema.items,
    schema.additionalProperties,
    ...Object.values(schema.properties ?? {}),
  ];
  const all = [schema, ...children.flatMap(formsOf).flatMap(sectionsOf)];
  return all.filter(
    (section, index) =>
      section.title && all.findIndex((other) => other.title === section.title) === index,
  );
}

function isSchema(value: unknown): value is JsonSchema {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
