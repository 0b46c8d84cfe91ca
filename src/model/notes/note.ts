import { z } from "zod";

export const NOTE_KINDS = {
  decision: "Decision",
  risk: "Risk",
  regression_guard: "Regression guard",
} as const;

export const NOTE_STATES = ["accepted", "candidate", "joined", "refused", "retired"] as const;

const sourceSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("attempt"), unit: z.number(), attempt: z.number() }),
  z.object({ type: z.literal("packet"), packet: z.number() }),
]);

/** What is needed to tell whether an approval was given with this text in sight. */
export const arrivalSchema = z.object({
  /** The commit that the App made of the attempt. Null for a packet. */
  commit: z.string().nullable(),
  /** By GitHub's clock, a time by which the packet read so and was linked. Null for an attempt. */
  written_at: z.string().nullable(),
  /** The addresses of the approvals that the App had seen before it saw this text. */
  earlier_approvals: z.array(z.string()),
});
export type Arrival = z.infer<typeof arrivalSchema>;

export const noteSchema = z.object({
  id: z.number(),
  kind: z.enum(["decision", "risk", "regression_guard"]),
  /** One line, with any secret redacted. */
  text: z.string(),
  state: z.enum(NOTE_STATES),
  source: sourceSchema,
  /** The agent, or the login of whoever opened the packet. */
  author: z.string().nullable(),
  /** The pull request that it came with. */
  pull: z.number(),
  paths: z.array(z.string()),
  /** Those of its paths that the default branch no longer has. */
  missing_paths: z.array(z.string()),
  /** Every one of its paths is missing. */
  paths_gone: z.boolean(),
  /** Of the configuration in force when it was offered. */
  policy_digest: z.string().nullable(),
  approved_by: z.array(z.string()),
  /** The older note that says the same. */
  joined_to: z.number().nullable(),
  /** Why it was refused or retired. */
  reason: z.string().nullable(),
  offered_at: z.string(),
  /** When it came into its state. */
  changed_at: z.string(),
});
export type Note = z.infer<typeof noteSchema>;

export const noteListSchema = z.object({ notes: z.array(noteSchema) });

/** Where a note comes from, in plain words. */
export function originOf({ source, author, pull }: Note): string {
  const where =
    source.type === "packet"
      ? `debug packet #${source.packet}`
      : `attempt ${source.attempt} on #${source.unit}`;
  return `${where}${author === null ? "" : ` by ${author}`}, with #${pull}`;
}
