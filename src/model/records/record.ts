import { z } from "zod";
import { gateSchema, laneSchema } from "../config/gate.js";
import { gapSchema, labelActionSchema } from "../field.js";
import { verdictSchema } from "../gate/facts.js";
import { personSchema, roleSchema } from "../person.js";

/** A use that the policy lists and the record names. The phrase is the configuration's. */
const namedUseSchema = z.object({
  ruling: z.enum(["free", "review", "forbidden"]),
  phrase: z.string(),
});
export type NamedUse = z.infer<typeof namedUseSchema>;

const recordApprovalSchema = z.object({
  person: personSchema,
  role: roleSchema,
  /** Of the teams among the approvers, those that the person is in. */
  teams: z.array(z.string()),
  /** Of the text that was approved. */
  digest: z.string(),
});
export type RecordApproval = z.infer<typeof recordApprovalSchema>;

/** They go into the ledger, which can't be edited, so they hold none of any record's words. */
export const recordFactsSchema = z.object({
  kind: z.string(),
  open: z.boolean(),
  digest: z.string(),
  missing_fields: z.array(z.string()),
  use: namedUseSchema.nullable(),
  has_needs_info: z.boolean(),
  private_repository: z.boolean(),
  author: personSchema.nullable(),
  /** This and `sole_writer` are looked up only where they can matter, and are false elsewhere. */
  author_can_write: z.boolean(),
  sole_writer: z.boolean(),
  /** Those that were not withdrawn, of this text or an earlier one. */
  approvals: z.array(recordApprovalSchema),
  /** The logins of those who rejected this text. */
  rejected_by: z.array(z.string()),
  follow_up_opened: z.boolean(),
  /** The last round in which the approvers were asked. */
  asked_round: z.number().nullable(),
  /** The day that the record gives for its follow-up. */
  due_on: z.iso.date().nullable(),
  today: z.iso.date(),
});
export type RecordFacts = z.infer<typeof recordFactsSchema>;

export const recordPolicySchema = z.object({
  lane: laneSchema,
  approvers: z.array(z.string()),
  /** Null for a kind with no follow-up. */
  due_days: z.number().nullable(),
  gate: gateSchema,
});
export type RecordPolicy = z.infer<typeof recordPolicySchema>;

const recordActionSchema = z.union([
  labelActionSchema,
  z.object({ type: z.literal("open_follow_up") }),
  z.object({ type: z.literal("set_due_date"), due_on: z.string() }),
  z.object({ type: z.literal("ask_reviewer"), reviewers: z.array(z.string()), round: z.number() }),
]);
export type RecordAction = z.infer<typeof recordActionSchema>;

export const RECORD_REASONS = {
  public_repository: "REJECT",
  use_forbidden: "REJECT",
  rejected: "REJECT",
  record_incomplete: "DEGRADE",
  approval_lapsed: "DEGRADE",
  owner_approval_missing: "DEGRADE",
  approval_missing: "DEGRADE",
} as const;

const recordReasonSchema = z.object({
  code: z.string(),
  /** Plain text, with literal values in backticks. */
  message: z.string(),
  next_step: z.string(),
});
export interface RecordReason extends z.infer<typeof recordReasonSchema> {
  code: keyof typeof RECORD_REASONS;
}

const recordDecisionSchema = z.object({
  verdict: verdictSchema,
  lane: laneSchema,
  reasons: z.array(recordReasonSchema),
  missing_fields: z.array(z.string()),
  approved_by: z.array(z.string()),
  /** It is accepted, but its author lacks write access and nobody who has it has approved. */
  follow_up_held: z.boolean(),
  actions: z.array(recordActionSchema),
});
export type RecordDecision = z.infer<typeof recordDecisionSchema>;

/** A record as it was last judged. One about people has no title, answers or questions. */
export const judgedRecordSchema = recordDecisionSchema.omit({ actions: true }).extend({
  number: z.number(),
  url: z.string(),
  kind: z.string(),
  open: z.boolean(),
  confidential: z.boolean(),
  digest: z.string(),
  title: z.string().nullable(),
  fields: z.array(z.object({ name: z.string(), value: z.string() })),
  gaps: z.array(gapSchema),
  follow_up: z.object({ number: z.number(), url: z.string(), due_on: z.string() }).nullable(),
  created_at: z.string(),
  /** The decision's sequence number in the ledger. */
  entry: z.number(),
});
export type JudgedRecord = z.infer<typeof judgedRecordSchema>;
