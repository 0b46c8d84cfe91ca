import { z } from "zod";
import { objectId } from "../../object-id.js";

export const DRAFT_LIMITS = { claims: 20, citations: 3, steps: 10, items: 30 } as const;

/** An agent's words, on one line. */
function words(longest: number): z.ZodString {
  return z
    .string("must be text")
    .overwrite((value) => value.replace(/\s+/g, " ").trim())
    .min(1, "may not be empty")
    .max(longest, `may be at most ${longest} characters`);
}

function listOf<Item extends z.ZodType>(item: Item, most: number): z.ZodDefault<z.ZodArray<Item>> {
  return z.array(item, "must be a list").max(most, `may have at most ${most} items`).default([]);
}

/** The fields of a unit that a plan fills in. */
const workSchema = z.object({
  objective: words(1_000),
  next_pointer: words(300),
  must: listOf(words(200), DRAFT_LIMITS.items),
  may: listOf(words(200), DRAFT_LIMITS.items),
  acceptance: listOf(words(300), DRAFT_LIMITS.items),
});
export type Work = z.infer<typeof workSchema>;

const stepSchema = workSchema.extend({
  title: words(200),
  /** Earlier steps, counted from 1. */
  after: listOf(z.int("must be a step's number"), DRAFT_LIMITS.steps),
});
export type Step = z.infer<typeof stepSchema>;

const claimSchema = z.object({
  text: words(500),
  cites: listOf(words(300), DRAFT_LIMITS.citations),
});

/** What an agent answers to `Plan`. */
export const draftSchema = workSchema.extend({
  claims: listOf(claimSchema, DRAFT_LIMITS.claims),
  steps: listOf(stepSchema, DRAFT_LIMITS.steps),
});
export type Draft = z.infer<typeof draftSchema>;

/** What each step takes over from its unit, so that splitting the work lifts no limit. */
const inheritanceSchema = z.object({
  labels: z.array(z.string()),
  project_id: z.string().nullable(),
  forbidden: z.array(z.string()),
  depends_on: z.array(z.number()),
});
export type Inheritance = z.infer<typeof inheritanceSchema>;

/** The operation of a request that only the App files, for a draft that it has checked. */
export const adoptionSchema = z.object({
  type: z.literal("adopt_plan"),
  draft: draftSchema,
  /** Of the default branch, where the citations were looked up. */
  commit: objectId,
  /** The repository's page, for links to what is cited. */
  repository_url: z.string(),
  inherited: inheritanceSchema,
});
export type Adoption = z.infer<typeof adoptionSchema>;
