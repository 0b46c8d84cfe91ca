import { z } from "zod";
import { adoptionSchema } from "../agent/plan/draft.js";

export const REQUEST_LIMITS = {
  textCharacters: 8_000,
  labels: 10,
  inputs: 20,
  /** Lines of one result's REQUESTS. */
  inResult: 10,
  openOnUnit: 10,
  /** On one unit, refused ones included. */
  inDay: 50,
} as const;

/** Controls, direction overrides and characters of no width. Joiners and selectors make emoji. */
const INVISIBLE = /(?!\n|\t|\u200c|\u200d|\ufe0f)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{DI}]/u;

/** Text that a reader sees all of. */
export function visibleText(longest: number): z.ZodString {
  return z
    .string("must be text")
    .overwrite((value) =>
      value
        .replaceAll("\r\n", "\n")
        .replace(/^\s*\n/, "")
        .trimEnd(),
    )
    .max(longest, `may be at most ${longest} characters`)
    .refine((value) => !INVISIBLE.test(value), "holds a control or invisible character");
}

function line(longest: number): z.ZodString {
  return visibleText(longest)
    .trim()
    .min(1, "may not be empty")
    .refine((value) => !/[\n\t]/.test(value), "must be one line");
}

const text = visibleText(REQUEST_LIMITS.textCharacters);
const number = z.int("must be a whole number").min(1).max(2_000_000_000);
const thread = number
  .nullable()
  .default(null)
  .describe("An issue or a pull request; by default the unit");
const pull = number.describe("The pull request");
const labels = z
  .array(line(50), "must be a list")
  .max(REQUEST_LIMITS.labels, `may be at most ${REQUEST_LIMITS.labels}`);

const MERGE_METHODS = ["squash", "merge", "rebase"] as const;

const OPERATIONS = [
  z.strictObject({
    type: z.literal("comment"),
    number: thread,
    body: text.min(1, "may not be empty").describe("Posted as plain text"),
  }),
  z.strictObject({
    type: z.literal("label"),
    number: thread,
    labels: labels.min(1, "needs at least one").describe("The labels to add"),
  }),
  z.strictObject({
    type: z.literal("open_issue"),
    title: line(200),
    body: text.default("").describe("Posted as plain text"),
    labels: labels.default([]),
  }),
  z.strictObject({
    type: z.literal("run_operator"),
    operator: line(100).describe("Its name, as after /run"),
    target: line(100).nullable().default(null).describe("An endpoint or a project"),
    inputs: z
      .record(z.string().regex(/^[A-Za-z][\w-]{0,63}$/), line(500))
      .refine(
        (inputs) => Object.keys(inputs).length <= REQUEST_LIMITS.inputs,
        `may be at most ${REQUEST_LIMITS.inputs}`,
      )
      .default({}),
  }),
  z.strictObject({ type: z.literal("close_pull"), number: pull }),
  z.strictObject({
    type: z.literal("merge_pull"),
    number: pull,
    method: z.enum(MERGE_METHODS).default("squash"),
    head: z
      .string()
      .regex(/^[0-9a-f]{7,64}$/, "must be a commit's id, of 7 characters or more")
      .nullable()
      .default(null)
      .describe("The commit to merge; by default the head when the request is shown"),
  }),
] as const;

export const OPERATION_TYPES = OPERATIONS.map(({ shape }) => shape.type.value);

/** All that an agent or a client can ask for. */
export const operationSchema = z.discriminatedUnion(
  "type",
  OPERATIONS,
  `must be one of ${OPERATION_TYPES.join(", ")}`,
);

/** With what only the App files. Nothing else is ever carried out. */
export const filedOperationSchema = z.discriminatedUnion("type", [...OPERATIONS, adoptionSchema]);
export type Operation = z.infer<typeof filedOperationSchema>;
export type OperationOf<Type extends Operation["type"]> = Extract<Operation, { type: Type }>;

export const requestReasonSchema = line(500).describe(
  "Why it is needed, for the person who decides",
);
