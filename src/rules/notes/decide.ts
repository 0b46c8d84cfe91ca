import { z } from "zod";
import { gateOutcomeSchema } from "../../model/gate/landing.js";
import { arrivalSchema, noteSchema } from "../../model/notes/note.js";
import { isNearDuplicate } from "./similar.js";

export const MAX_NOTE_PATHS = 100;

export const NOTE_REFUSALS = {
  round_the_gate: "Its change was merged without a pass.",
  overridden: "Its change passed by an override, which is no approval.",
  not_approved: "No person approved its change.",
  after_approval: "It was written after its change was approved.",
  not_in_change: "The work that it speaks of is not in the change that was merged.",
  holds_secret: "It held something that looks like a secret.",
  reverted: "Its change was reverted.",
} as const;
type Refusal = keyof typeof NOTE_REFUSALS;

/** A candidate, and how the pull request that it came with reached the default branch. */
export const noteFactsSchema = z.object({
  note: noteSchema.pick({ kind: true, text: true, source: true, author: true, paths: true }),
  arrival: arrivalSchema,
  holds_secret: z.boolean(),
  merge: z.object({
    pull: z.number(),
    gate: gateOutcomeSchema,
    /** Those that counted in the gate's last decision. */
    approvals: z.array(z.object({ login: z.string(), url: z.string(), at: z.string() })),
    reverted: z.boolean(),
  }),
  /** The attempt's commit is in the merged head's history, and one of its paths is in the change. */
  in_change: z.boolean(),
  /** The accepted notes that read most like it, oldest first. */
  alike: z.array(noteSchema.pick({ id: true, text: true })),
});
export type NoteFacts = z.infer<typeof noteFactsSchema>;

export interface NoteDecision {
  verdict: "ACCEPT" | "REJECT";
  reason_codes: Refusal[];
  missing_fields: [];
  actions: { type: "accept_note"; approved_by: string[]; joined_to: number | null }[];
}

/** Whether a candidate whose change has merged becomes part of what briefs are told. */
export function decideNote(facts: NoteFacts): NoteDecision {
  const { note, merge, alike } = facts;
  const approved_by = approversOf(facts);
  const isPassed = merge.gate === "passed";
  const checks: [Refusal, boolean][] = [
    ["round_the_gate", !isPassed && merge.gate !== "overridden"],
    ["overridden", merge.gate === "overridden"],
    ["not_approved", isPassed && merge.approvals.length === 0],
    ["after_approval", merge.approvals.length > 0 && approved_by.length === 0],
    ["not_in_change", !facts.in_change],
    ["holds_secret", facts.holds_secret],
    ["reverted", merge.reverted],
  ];
  const reason_codes = checks.filter(([, applies]) => applies).map(([code]) => code);
  if (reason_codes.length > 0) {
    return { verdict: "REJECT", reason_codes, missing_fields: [], actions: [] };
  }
  const joined_to = alike.find(({ text }) => isNearDuplicate(text, note.text))?.id ?? null;
  const accept = { type: "accept_note", approved_by, joined_to } as const;
  return { verdict: "ACCEPT", reason_codes, missing_fields: [], actions: [accept] };
}

/** GitHub's times are whole seconds, so the order in which the App saw things counts too. */
function approversOf({ merge, arrival: { written_at, earlier_approvals } }: NoteFacts): string[] {
  return merge.approvals
    .filter(({ url }) => !earlier_approvals.includes(url))
    .filter(({ at }) => written_at === null || Date.parse(written_at) <= Date.parse(at))
    .map(({ login }) => login);
}
