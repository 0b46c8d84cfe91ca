import { z } from "zod";
import { personSchema } from "./person.js";

export const stateReasonSchema = z.enum(["completed", "not_planned", "duplicate", "reopened"]);

export const issueFactsSchema = z.object({
  number: z.number(),
  url: z.string(),
  title: z.string(),
  body: z.string(),
  state: z.enum(["open", "closed"]),
  state_reason: stateReasonSchema.nullable(),
  labels: z.array(z.string()),
  author: personSchema.nullable(),
  created_at: z.string(),
  closed_at: z.string().nullable(),
  blocked_by: z.array(z.object({ number: z.number(), open: z.boolean() })),
  /** By an issue of another repository that is open, or that the App may not see. */
  blocked_elsewhere: z.literal(true).optional(),
});
export type IssueFacts = z.infer<typeof issueFactsSchema>;

/** GitHub treats label names alike in any letter case. */
export function hasLabel(labels: readonly string[], name: string): boolean {
  return labels.some((label) => label.toLowerCase() === name.toLowerCase());
}

/** What follows `prefix:` in each label that has it, in lower case and sorted. */
export function labelValues(labels: readonly string[], prefix: string): string[] {
  const values = labels
    .map((label) => label.toLowerCase())
    .filter((label) => label.startsWith(`${prefix}:`))
    .map((label) => label.slice(prefix.length + 1).trim());
  return [...new Set(values)].sort();
}
