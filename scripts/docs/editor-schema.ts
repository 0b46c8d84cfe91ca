import { configJsonSchema } from "../../src/model/config/json-schema.js";

/** The JSON Schema for editors. It allows what the reader allows beyond the zod schema itself. */
export function editorSchema(): string {
  const schema = {
    ...configJsonSchema(),
    title: "Proofgate configuration",
    patternProperties: { "^x-": { description: "Ignored: a place for YAML anchors." } },
  };
  return `${JSON.stringify(schema, forEditors, 2)}\n`;
}

function forEditors(key: string, value: unknown): unknown {
  if (key === "defaultDescription") {
    return undefined;
  }
  if (typeof value !== "object" || value === null || !("enum" in value)) {
    return value;
  }
  // The listed values are offered for completion, and any letter case is accepted.
  const { enum: listed, ...rest } = value;
  if (!Array.isArray(listed) || listed.some((each) => typeof each !== "string")) {
    return value;
  }
  const spellings = listed.map(anyCase).join("|");
  return { ...rest, examples: listed, pattern: `^(?:${spellings})$` };
}

function anyCase(word: string): string {
  return word.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}
