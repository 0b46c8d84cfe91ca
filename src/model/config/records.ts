import { z } from "zod";
import { choice } from "../choice.js";
import { FIELD_TYPES, type RecordKind } from "../records/kind.js";
import { kindProblems } from "../records/problems.js";
import { resolveKind, type WrittenKind } from "../records/resolve.js";
import { approver, laneSchema } from "./gate.js";
import { checkedText, count, optional, optionalList, text } from "./values.js";

const MAX_KINDS = 100;
const MAX_DUE_DAYS = 365;

/** What can be typed before a colon, as well as in a heading. */
const fieldName = z
  .string()
  .regex(
    /^\p{L}[\p{L}\p{N} _/'-]{0,59}$/u,
    "is not a field's name; use up to 60 letters, digits, spaces and dashes, and put any question in `question`",
  );

const option = checkedText((value) =>
  /^(?:|-|none|nothing|n\/? ?a|no response)$/i.test(value.trim())
    ? "reads as no answer; use other words, or set `required: false`"
    : null,
);

const phrase = z.string().regex(/[\p{L}\p{N}]/u, "has no words; write a phrase, or remove it");

/** Null where it is left out, so that the preset's value stays. */
function adjustable<Value>(
  schema: z.ZodType<Value>,
  description: string,
  defaultDescription: string,
): z.ZodType<Value | null> {
  return optional(schema).meta({ description, defaultDescription });
}

const fieldSchema = z
  .strictObject({
    name: fieldName.describe("Its heading. A preset's field of that name gives the defaults."),
    question: adjustable(text, "Asked while it has no answer.", "a plain one"),
    type: adjustable(choice(FIELD_TYPES), "What an answer looks like.", "`text`"),
    options: adjustable(
      z.array(option).refine((all) => new Set(all).size === all.length, "repeats one; remove it"),
      "The only answers allowed.",
      "any",
    ),
    required: adjustable(z.boolean(), "Without it the record is incomplete.", "`true`"),
    allow_none: adjustable(z.boolean(), '"None" counts as an answer.', "`false`"),
    aliases: adjustable(z.array(fieldName), "Other headings for it.", "none"),
  })
  .meta({ title: "Record field" });

const followUpSchema = z
  .strictObject({
    objective: adjustable(text, "The field that is the unit's Objective.", "the preset's"),
    next_pointer: adjustable(text, "The field that is its Next pointer.", "the preset's"),
    due: adjustable(text, "The `date` field that is its due date.", "the preset's"),
    due_days: adjustable(
      count.max(MAX_DUE_DAYS),
      "With no date, it is due this much later.",
      "`7`",
    ),
  })
  .meta({ title: "Record follow-up" });

const usesSchema = z
  .strictObject({
    free: optionalList(phrase).describe("Phrases for uses that need no approval."),
    review: optionalList(phrase).describe("Phrases for uses that need one."),
    forbidden: optionalList(phrase).describe("Phrases for uses that are rejected."),
  })
  .meta({ title: "Record uses" });

const kindSchema = z
  .strictObject({
    title: adjustable(text, "Its name on cards and forms.", "the preset's, or the key"),
    fields: adjustable(
      z.array(z.union([fieldName.transform((name) => ({ name })), fieldSchema])),
      "What it must say, as names or mappings. They replace a preset's.",
      "the preset's",
    ),
    scorecard: optionalList(fieldName).describe(
      "Dimensions. Each becomes a field that needs observed evidence.",
    ),
    lane: adjustable(laneSchema, "Its lane in `gate.lanes`.", "the preset's, or `review`"),
    approvers: optionalList(approver).describe(
      "The users and teams (`@login`, `@org/team`) who are asked, and who must approve.",
    ),
    follow_up: adjustable(
      z.union([z.boolean(), followUpSchema]),
      "Whether an accepted record opens a unit, and from which fields.",
      "the preset's, or `false`",
    ),
    uses: adjustable(usesSchema, "The policy on uses, as for `ai_usage`.", "none"),
  })
  .meta({ title: "Record kind" });

export type RecordKinds = Record<string, RecordKind>;

function resolveKinds(
  written: Record<string, WrittenKind | boolean | null>,
  context: z.RefinementCtx,
): RecordKinds {
  const named = Object.entries(written);
  if (named.length > MAX_KINDS) {
    const message = `has ${named.length} kinds, and the limit is ${MAX_KINDS}; join or remove some`;
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  }
  const kinds: RecordKinds = {};
  for (const [name, value] of named) {
    if (value !== false) {
      const kind = resolveKind(name, value === true || value === null ? {} : value);
      for (const { path, message } of kindProblems(name, kind, Object.keys(kinds))) {
        context.addIssue({ code: "custom", path: [name, ...path], message });
      }
      kinds[name] = kind;
    }
  }
  return kinds;
}

export const recordsSchema = optional(
  z.record(z.string(), z.union([z.null(), z.boolean(), kindSchema])).transform(resolveKinds),
).describe(
  "The kinds of record, by name: your own, or a preset (`retro: {}`). `false` turns one off.",
);
