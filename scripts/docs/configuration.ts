import { configSections, formsOf, type JsonSchema } from "../../src/model/config/json-schema.js";
import { code, table } from "./table.js";

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  integer: "whole number",
  object: "mapping",
};

export function configurationKeys(): string {
  return configSections()
    .map((section) => `### ${section.title}\n\n${keysTable(section)}`)
    .join("\n\n");
}

function keysTable({ properties = {}, required = [] }: JsonSchema): string {
  const rows = Object.entries(properties).flatMap(([key, schema]) => {
    if (typeof schema === "boolean") {
      return [];
    }
    const fallback = required.includes(key) ? "required" : defaultOf(schema);
    return [[code(key), valuesOf(schema), fallback, schema.description ?? ""]];
  });
  return table(["Key", "Value", "Default", "Meaning"], rows);
}

function valuesOf(schema: unknown): string {
  const forms = formsOf(schema).filter((form) => form.type !== "null");
  const list = forms.find((form) => form.type === "array");
  if (list) {
    return `list of ${valuesOf(list.items)}`;
  }
  return [...new Set(forms.flatMap(namesOf))].join(", ");
}

function namesOf(form: JsonSchema): string[] {
  if (form.title) {
    return [`[${form.title}](#${form.title.toLowerCase().replaceAll(" ", "-")})`];
  }
  const listed = form.enum ?? (form.const === undefined ? null : [form.const]);
  const types = [form.type ?? []].flat().filter((type) => type !== "null");
  return listed?.map(code) ?? types.map((type) => TYPE_NAMES[type] ?? type);
}

function defaultOf({ default: value, defaultDescription }: JsonSchema): string {
  if (typeof defaultDescription === "string") {
    return defaultDescription;
  }
  if (typeof value !== "object") {
    return value === undefined ? "" : code(value);
  }
  return Array.isArray(value) && value.length > 0 ? code(JSON.stringify(value)) : "";
}
