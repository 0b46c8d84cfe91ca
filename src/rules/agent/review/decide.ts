import { z } from "zod";

type Span = [first: number, last: number];

export const reviewFactsSchema = z.object({
  open: z.boolean(),
  reviewed_head: z.string(),
  present_head: z.string(),
  /** Where each finding points. */
  places: z.array(z.object({ path: z.string().nullable(), line: z.number().nullable() })),
  /** The lines that the reviewed diff shows of each file that a finding names. */
  shown: z.array(z.object({ path: z.string(), spans: z.array(z.tuple([z.number(), z.number()])) })),
});
export type ReviewFacts = z.infer<typeof reviewFactsSchema>;

export interface ReviewDecision {
  verdict: "ACCEPT" | "DEGRADE";
  reason_codes: ("closed" | "stale")[];
  missing_fields: [];
  /** `threads` are indexes of findings. The others go in the review's body. */
  actions: { type: "comment"; threads: number[] }[];
}

const HUNK = /^@@ -\d+(?:,\d+)? \+(\d+)(?:,(\d+))? @@/gm;

/** The lines of the new file that a patch shows. GitHub takes a comment on no other. */
export function spansOf(patch: string): Span[] {
  return [...patch.matchAll(HUNK)].map(([, first, length = "1"]) => [
    Number(first),
    Number(first) + Number(length) - 1,
  ]);
}

/** Where an agent's findings go. Whatever it says, a comment is all that can come of it. */
export function decideReview(facts: ReviewFacts): ReviewDecision {
  if (!facts.open) {
    return { verdict: "DEGRADE", reason_codes: ["closed"], missing_fields: [], actions: [] };
  }
  const threads = facts.places.flatMap(({ path, line }, index) => {
    const spans = facts.shown.find((file) => file.path === path)?.spans ?? [];
    const isShown = line !== null && spans.some(([first, last]) => first <= line && line <= last);
    return isShown ? index : [];
  });
  return {
    verdict: "ACCEPT",
    reason_codes: facts.reviewed_head === facts.present_head ? [] : ["stale"],
    missing_fields: [],
    actions: [{ type: "comment", threads }],
  };
}
