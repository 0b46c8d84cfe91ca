import { z } from "zod";
import { scalar } from "./schema.js";

const MAX_INPUTS = 25;
const MAX_INPUT_CHARACTERS = 65_535;

const inputSchema = z.strictObject({
  description: z.string().optional(),
  type: z.enum(["string", "boolean", "number", "choice", "environment"]).default("string"),
  required: z.boolean().default(false),
  default: scalar.default(null),
  options: z.array(z.coerce.string()).default([]),
});

const inputsSchema = z.record(
  z.string(),
  z.preprocess((value) => value ?? {}, inputSchema),
);

const triggerSchema = z.object({
  on: z.union([
    z.literal("workflow_dispatch").transform(() => ({})),
    z
      .array(z.string())
      .refine((events) => events.includes("workflow_dispatch"))
      .transform(() => ({})),
    z
      .object({ workflow_dispatch: z.strictObject({ inputs: inputsSchema.nullish() }).nullable() })
      .transform((events) => events.workflow_dispatch?.inputs ?? {}),
  ]),
});

export type DispatchInputs = z.infer<typeof inputsSchema>;
export type InputValues = Record<string, string | boolean>;

export function declaredInputs(document: unknown): DispatchInputs | null {
  return triggerSchema.safeParse(document).data?.on ?? null;
}

/** Why GitHub would refuse these inputs, or null. */
export function inputsProblem(
  declared: DispatchInputs,
  given: Record<string, unknown>,
): string | null {
  const names = Object.keys(given);
  if (names.length > MAX_INPUTS) {
    return `No more than ${MAX_INPUTS} properties are allowed; ${names.length} were supplied.`;
  }
  const unexpected = names.filter((name) => !Object.hasOwn(declared, name));
  if (unexpected.length > 0) {
    return `Unexpected inputs provided: ${JSON.stringify(unexpected)}`;
  }
  // Whether the limit counts JSON's quoting is not documented, so take the stricter reading.
  if (JSON.stringify(given).length > MAX_INPUT_CHARACTERS) {
    return "inputs are too large.";
  }
  const problems = Object.entries(declared).map(([name, input]) =>
    valueProblem(name, input, given[name]),
  );
  return problems.find((problem) => problem !== null) ?? null;
}

function valueProblem(
  name: string,
  input: z.infer<typeof inputSchema>,
  value: unknown,
): string | null {
  if (value === undefined || value === "") {
    return input.required && input.default === null
      ? `Required input '${name}' not provided`
      : null;
  }
  if (typeof value !== "string") {
    return `Invalid value for input '${name}'`;
  }
  const choices = input.type === "boolean" ? ["true", "false"] : input.options;
  if (choices.length > 0 && !choices.includes(value)) {
    return `Provided value '${value}' for input '${name}' not in the list of allowed values`;
  }
  return null;
}

/** The `inputs` context: defaults are filled in, and booleans are booleans. */
export function inputValues(declared: DispatchInputs, given: Record<string, unknown>): InputValues {
  return Object.fromEntries(
    Object.entries(declared).map(([name, input]) => {
      const value = String(given[name] || (input.default ?? ""));
      return [name, input.type === "boolean" ? value === "true" : value];
    }),
  );
}
