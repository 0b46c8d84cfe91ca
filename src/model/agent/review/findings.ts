import { z } from "zod";

export const MOST_FINDINGS = 30;
/** What is shown of a finding or the summary, in characters. */
export const FINDING_LENGTH = 1_500;

const words = z.string("must be text").trim().min(1, "may not be empty");

const findingSchema = z.object({
  path: z.string("must be text").nullable().default(null),
  /** In the file as the change leaves it. */
  line: z.int("must be a whole number").nullable().default(null),
  text: words,
});
export type Finding = z.infer<typeof findingSchema>;

/** What an agent answers to `Review`. It has no place for a verdict, and one is dropped. */
export const reviewAnswerSchema = z.object({
  summary: words,
  findings: z
    .array(findingSchema, "must be a list")
    .max(MOST_FINDINGS, `may have at most ${MOST_FINDINGS} items`),
});
export type ReviewAnswer = z.infer<typeof reviewAnswerSchema>;
