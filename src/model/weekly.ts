import { z } from "zod";
import { type Person, personSchema } from "./person.js";

export const GOVERNANCE_LABEL = "governance";

/** All that a tick can do. A new kind needs an offer, a wording and a way to be carried out. */
export const weeklyActionSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("catch_up"), project_id: z.string() }),
  z.object({ type: z.literal("check_in"), project_id: z.string() }),
  z.object({ type: z.literal("promote_unit"), number: z.number() }),
  z.object({ type: z.literal("archive_unit"), number: z.number() }),
  z.object({ type: z.literal("accept_proposal"), id: z.string() }),
  z.object({ type: z.literal("reject_proposal"), id: z.string() }),
]);
export type WeeklyAction = z.infer<typeof weeklyActionSchema>;

/** A tick that was not carried out. */
export const refusalSchema = z.object({
  /** The showing of the box that was ticked. */
  showing: z.number(),
  person: personSchema.nullable(),
  cause: z.enum(["no_access", "text_edited", "ticker_unknown", "failed"]),
  /** Markdown of one line, for `failed`. */
  detail: z.string().nullable(),
});
export type Refusal = z.infer<typeof refusalSchema>;

/** The App's own record of one tick box. It keeps its id when it is carried over. */
export const boxSchema = z.object({
  id: z.string(),
  action: weeklyActionSchema,
  /** Markdown of one line. */
  label: z.string(),
  first_week: z.string(),
  /** The week whose issue shows it, and its place there. */
  week: z.string(),
  position: z.number(),
  /** `accepted`: in the ledger, and yet to be carried out. `lapsed`: it no longer applies. */
  state: z.enum(["open", "accepted", "done", "lapsed"]),
  /** Each one starts a new showing of the box, so that a refused tick can't be sent in again. */
  refusals: z.array(refusalSchema),
  ticked: z.object({ person: personSchema, showing: z.number() }).nullable(),
  /** Markdown of one line. */
  outcome: z.string().nullable(),
});
export type Box = z.infer<typeof boxSchema>;

/** One person's one change to an issue's body. */
export interface Edit<Body = string> {
  editor: Person | null;
  at: string;
  before: Body;
  after: Body;
}

/** An issue's body, as far as ticks go. */
export const sheetSchema = z.object({
  /** Of all its text but the tick marks. */
  digest: z.string(),
  lines: z.array(
    z.object({ id: z.string(), showing: z.number(), ticked: z.boolean(), text: z.string() }),
  ),
});
export type Sheet = z.infer<typeof sheetSchema>;

/** The parts of a weekly issue that stay as they are when a box is ticked, in Markdown. */
export interface WeeklyPage {
  lead: string;
  report: string;
}
