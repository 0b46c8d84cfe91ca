import { z } from "zod";
import { familySchema, severitySchema } from "./family.js";

export const MAX_NOTE = 500;

/** Something worth a unit, with its grounds. Sentences are plain text, with values in backticks. */
export const signalSchema = z.object({
  family: familySchema,
  key: z.string().describe("The same for as long as it is about the same thing"),
  severity: severitySchema,
  title: z.string(),
  objective: z.string(),
  next_pointer: z.string(),
  acceptance: z.array(z.string()),
  project_id: z.string().nullable(),
  reasoning: z.string(),
  evidence: z.array(z.object({ text: z.string(), url: z.string().nullable() })),
  reported: z
    .object({ summary: z.string(), detail: z.string() })
    .nullable()
    .describe("The words of the agent or the program that reported it. They are data, unchecked"),
  files: z.number().describe("How many files it spans, where that is known"),
  seen_at: z.string().describe("The time of its newest evidence"),
});
export type Signal = z.infer<typeof signalSchema>;

const holdSchema = z.object({
  reason: z.enum([
    "repeats_open",
    "repeats_rejected",
    "repeats_expired",
    "repeats_done",
    "too_many_files",
    "cooling_down",
    "wip_cap",
    "weekly_quota",
  ]),
  message: z.string(),
});
export type Hold = z.infer<typeof holdSchema>;

const proposalStateSchema = z.enum([
  "held",
  /** Tier 0. */
  "logged",
  /** It waits for a person. */
  "offered",
  /** Its unit is about to be filed. */
  "accepted",
  "filed",
  "done",
  "rejected",
  /** Nobody answered it, or its unit is gone. */
  "expired",
  /** Its signal passed while it was offered. */
  "withdrawn",
]);
export type ProposalState = z.infer<typeof proposalStateSchema>;

export const proposalSchema = signalSchema.extend({
  id: z.string(),
  state: proposalStateSchema,
  held: holdSchema.nullable(),
  proposed_at: z.string().nullable().describe("Null unless it was offered or filed by its tier"),
  decided_at: z.string().nullable(),
  decided_by: z.string().nullable(),
  note: z.string().nullable().describe("What the person who answered it said"),
  unit: z.object({ number: z.number(), url: z.string(), filed_at: z.string() }).nullable(),
});
export type Proposal = z.infer<typeof proposalSchema>;

export function isOpen({ state }: Pick<Proposal, "state">): boolean {
  return state === "offered" || state === "accepted" || state === "filed";
}

/** Nobody was asked about it, so the next analysis rules on it afresh. */
export function isUnmade({ state }: Pick<Proposal, "state">): boolean {
  return state === "held" || state === "logged";
}

export const answerInputSchema = z.object({
  id: z.string(),
  verdict: z.enum(["accept", "reject"]),
  note: z.string().trim().max(MAX_NOTE).optional().describe("Why, for whoever looks later"),
});
