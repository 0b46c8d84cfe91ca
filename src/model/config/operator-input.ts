import { z } from "zod";
import { choice } from "../choice.js";
import { optional, optionalList, text } from "./values.js";

const scalar = z.union([z.string(), z.number(), z.boolean()]);
type Scalar = z.infer<typeof scalar>;

const inputName = z
  .string()
  .regex(
    /^[A-Za-z][\w-]{0,63}$/,
    "is not an input's name; use letters, digits, dashes and underscores, and start with a letter",
  );

const inputType = choice(["string", "number", "integer", "boolean", "choice"]);

const inputFields = {
  type: inputType.prefault("string").describe("What a value must be."),
  description: optional(text).describe("What it is for."),
  default: optional(scalar).describe("Its value when none is given."),
  required: z.boolean().default(false).describe("With no value and no default, a run is refused."),
  options: optionalList(scalar).describe("The only values allowed. A `choice` needs them."),
};

const unnamedSchema = z.strictObject(inputFields);
type UnnamedInput = z.output<typeof unnamedSchema>;

const namedSchema = z
  .strictObject({
    name: inputName.describe("Steps read it as `INPUT_NAME`, in capitals and with `_` for `-`."),
    ...inputFields,
  })
  .meta({ title: "Operator input" });
export type OperatorInput = z.output<typeof namedSchema>;

const TRUTHS = new Map([
  ["true", true],
  ["yes", true],
  ["false", false],
  ["no", false],
]);

/** The typed value of what was written, or null when it is not of the input's type. */
export function typedValue({ type, options }: UnnamedInput, written: string): Scalar | null {
  const word = written.trim().toLowerCase();
  if (options.length > 0) {
    const exact = options.find((option) => String(option) === written);
    return exact ?? options.find((option) => String(option).toLowerCase() === word) ?? null;
  }
  switch (type) {
    case "boolean":
      return TRUTHS.get(word) ?? null;
    case "integer":
      return /^[-+]?\d{1,15}$/.test(word) ? Number(word) : null;
    case "number":
      return /^[-+]?(?:\d{1,15}(?:\.\d{1,15})?|\.\d{1,15})$/.test(word) ? Number(word) : null;
    default:
      return written;
  }
}

/** What a value must be, to follow "must be". */
export function typeInWords({ type, options }: UnnamedInput): string {
  if (options.length > 0) {
    return `one of ${options.join(", ")}`;
  }
  const words = { number: "a number", integer: "a whole number", boolean: "true or false" };
  return type === "string" || type === "choice" ? "text" : words[type];
}

function checkInput(input: UnnamedInput, context: z.RefinementCtx): void {
  if (input.type === "choice" && input.options.length === 0) {
    context.addIssue({ code: "custom", path: ["type"], message: "needs `options`; list them" });
  }
  if (input.default !== null && typedValue(input, String(input.default)) === null) {
    const message = `does not fit the input; it must be ${typeInWords(input)}`;
    context.addIssue({ code: "custom", path: ["default"], message });
  }
}

const listSchema = z.array(
  z.union([
    inputName.transform((name) => namedSchema.parse({ name })),
    namedSchema.superRefine(checkInput),
  ]),
);

const mappingSchema = z
  .record(
    inputName,
    z.union([
      z.null().transform(() => unnamedSchema.parse({})),
      inputType.transform((type) => unnamedSchema.parse({ type })),
      unnamedSchema.superRefine(checkInput),
    ]),
  )
  .transform((inputs) => Object.entries(inputs).map(([name, input]) => ({ name, ...input })));

export const inputsSchema: z.ZodType<OperatorInput[]> = z.union([listSchema, mappingSchema]);
