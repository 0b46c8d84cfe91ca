import { z } from "zod";
import { modeSchema } from "../mode.js";
import { artifactSchema } from "./artifact.js";
import { cronProblem } from "./cron.js";
import { MAX_TIMEBOX_MINUTES } from "./endpoint.js";
import { inputsSchema } from "./operator-input.js";
import { checkedText, id, optional, optionalList, text } from "./values.js";

const MAX_ITEMS = 100;

const label = optional(text).describe("What to call it in the result.");

const commandObjectSchema = z
  .strictObject({ name: label, run: text.describe("A command, run by `bash -eo pipefail`.") })
  .meta({ title: "Operator command" });

/** `command` is read as `run`, and `description` as `name`. */
const commandAliasSchema = z
  .strictObject({
    name: label,
    description: optional(text),
    run: optional(text),
    command: optional(text),
  })
  .refine(({ run, command }) => (run === null) !== (command === null), "needs one `run`; add it")
  .transform(({ name, description, run, command }) => ({
    name: name ?? description,
    run: run ?? command ?? "",
  }));

const commandForms = [commandObjectSchema, commandAliasSchema] as const;
const plainCommand = text.transform((run) => ({ name: null, run }));
const stepSchema = z.union([plainCommand, ...commandForms]);

const endpointCheckSchema = z
  .strictObject({ name: label, endpoint: id.describe("An endpoint whose check must pass.") })
  .meta({ title: "Endpoint acceptance check" });

const artifactCheckSchema = z
  .strictObject({
    name: label,
    artifact: artifactSchema.describe("What the steps must leave, with any content gates."),
  })
  .meta({ title: "Artifact acceptance check" });

const acceptanceCheckSchema = z.union([
  plainCommand,
  ...commandForms,
  endpointCheckSchema,
  artifactCheckSchema,
  artifactSchema.transform((artifact) => ({ name: null, artifact })),
]);
export type AcceptanceCheck = z.output<typeof acceptanceCheckSchema>;

const failurePathSchema = z
  .strictObject({
    when: optional(text).describe("A failure class, such as `timeout`. With none, any failure."),
    next: text.describe("What to do then."),
  })
  .meta({ title: "Failure path" });

const failurePathsSchema = z.union([
  optionalList(z.union([text.transform((next) => ({ when: null, next })), failurePathSchema])),
  z
    .record(z.string(), text)
    .transform((paths) => Object.entries(paths).map(([when, next]) => ({ when, next }))),
]);

const pointersSchema = z
  .strictObject({
    pass: optional(text).describe("The next pointer after PASS."),
    warn: optional(text).describe("After WARN. With none, that of `pass`."),
    fail: optional(text).describe("After FAIL, when no failure path applies."),
  })
  .meta({ title: "Next pointer rule" });

function oneOrMore<Item>(item: z.ZodType<Item>, noun: string): z.ZodType<Item[]> {
  return z.union([
    z
      .array(item)
      .min(1, `is empty; an operator needs at least one ${noun}`)
      .max(MAX_ITEMS, `has more than ${MAX_ITEMS} items; move some into a script`),
    item.transform((only) => [only]),
  ]);
}

export const operatorSchema = z
  .strictObject({
    op_id: id.describe("A stable name, unique in the file. History hangs on it."),
    name: text.optional().meta({ description: "Its display name.", defaultDescription: "the id" }),
    purpose: optional(text).describe("What it is for."),
    mode_ids: oneOrMore(modeSchema, "mode").describe("The modes in which it is legal."),
    project_id: optional(id).meta({
      description: "The project that it works on, whose `setup` runs first.",
      defaultDescription: "the unit's, or the only one",
    }),
    preconditions: optionalList(z.union([text, ...commandForms])).describe(
      "Paths that must exist, conditions in words, or `run:` commands that must succeed.",
    ),
    inputs: inputsSchema
      .prefault([])
      .describe("Its typed inputs, as a list or as a mapping from name to type or definition."),
    steps: optionalList(stepSchema).describe("Commands, run in order until one fails."),
    outputs: optionalList(z.union([text, artifactSchema.transform(({ path }) => path)])).describe(
      "What it leaves. Paths among them are listed in the result, with sizes and digests.",
    ),
    acceptance_checks: oneOrMore(acceptanceCheckSchema, "acceptance check").describe(
      "Commands, endpoints or artifacts. They alone decide its result.",
    ),
    timebox_minutes: z
      .number()
      .positive()
      .max(MAX_TIMEBOX_MINUTES)
      .default(15)
      .describe("For its steps and checks together. May be a fraction."),
    failure_paths: failurePathsSchema
      .prefault([])
      .describe("What to do after a failure: texts, or a mapping from failure class to text."),
    evidence_pattern: optional(
      z.union([text, z.array(text).transform((parts) => parts.join(", "))]),
    ).describe("The evidence that a run should leave, in words."),
    next_pointer_rule: z
      .union([text.transform((next) => ({ pass: next, warn: next, fail: next })), pointersSchema])
      .prefault({})
      .meta({
        description:
          "The next action after a run: one text, or one for each result. A run with no next pointer does not count.",
        defaultDescription: "none",
      }),
    schedule: optional(checkedText(cronProblem)).describe(
      "When it runs by itself on the default branch, as a cron in `timezone`.",
    ),
    needs_keys: z
      .boolean()
      .default(false)
      .describe("It needs secrets, so it runs only on the default branch, in the keyed job."),
  })
  .meta({ title: "Operator" })
  .transform((operator) => ({ ...operator, name: operator.name ?? operator.op_id }));

export type OperatorDefinition = z.output<typeof operatorSchema>;

export const operatorsSchema = z
  .array(operatorSchema)
  .default([])
  .describe("This team's own operators.");
